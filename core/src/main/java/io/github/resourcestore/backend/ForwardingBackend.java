package io.github.resourcestore.backend;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.SignedRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The base of a decorator: passes every call to another back end. All reading arrives at {@link #read}. New content
 * arrives at {@link #begin} or {@link #write}, so a decorator that changes it must override both; {@link #copy} and
 * {@link #move} pass through neither. Metadata and signing are refused unless the decorator
 * {@linkplain #isTransparent() is transparent}.
 */
public abstract class ForwardingBackend implements StorageBackend {

    /** For subclasses. */
    protected ForwardingBackend() {}

    /** Returns the back end to forward the next call to. */
    protected abstract StorageBackend delegate();

    /**
     * Whether this decorator neither changes nor guards paths and content, so that metadata, {@link #findAfter} and
     * signing may go straight to the delegate. A URL that the storage signs bypasses every decorator. False by default.
     */
    protected boolean isTransparent() {
        return false;
    }

    @Override
    public String location() {
        return delegate().location();
    }

    @Override
    public URI uri(StorePath path) {
        return delegate().uri(path);
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return delegate().stat(path);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return delegate().read(path, offset, length);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        return delegate().begin(path, mode);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return delegate().write(path, content, mode);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return delegate().list(directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return delegate().find(pattern);
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return isTransparent()
                ? delegate().findAfter(pattern, cursor)
                : StorageBackend.super.findAfter(pattern, cursor);
    }

    @Override
    public boolean supportsMetadata() {
        return isTransparent() && delegate().supportsMetadata();
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return isTransparent() ? delegate().metadata(path) : StorageBackend.super.metadata(path);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        delegate().delete(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        delegate().deleteAll(directory);
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate().copy(from, to, mode);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate().move(from, to, mode);
    }

    @Override
    public Optional<SignedRequest> signDownload(StorePath path, Duration validFor, @Nullable String contentDisposition)
            throws IOException {
        return isTransparent() ? delegate().signDownload(path, validFor, contentDisposition) : Optional.empty();
    }

    @Override
    public Optional<SignedRequest> signDownloadAt(StorePath path, Instant signedAt, Duration validFor)
            throws IOException {
        return isTransparent() ? delegate().signDownloadAt(path, signedAt, validFor) : Optional.empty();
    }

    @Override
    public Optional<SignedRequest> signUpload(StorePath path, Duration validFor, long size, WriteMode mode)
            throws IOException {
        return isTransparent() ? delegate().signUpload(path, validFor, size, mode) : Optional.empty();
    }

    @Override
    public boolean isReadOnly() {
        return delegate().isReadOnly();
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        delegate().checkAvailable(forWriting);
    }
}
