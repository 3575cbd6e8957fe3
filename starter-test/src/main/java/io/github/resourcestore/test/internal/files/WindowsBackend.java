package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.WindowsNames;
import io.github.resourcestore.internal.backend.ForwardingWrite;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** While it is switched on, refuses what the disk back end refuses on Windows. */
public final class WindowsBackend extends TransparentBackend {
    private final StorageBackend delegate;
    private final SessionFiles files;
    private final SimilarNameIndex similarNames;
    private final BooleanSupplier on;

    public WindowsBackend(
            StorageBackend delegate, SessionFiles files, SimilarNameIndex similarNames, BooleanSupplier on) {
        this.delegate = delegate;
        this.files = files;
        this.similarNames = similarNames;
        this.on = on;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    /** Returns the path, or throws if Windows forbids one of its names. */
    private StorePath named(StorePath path) {
        if (on.getAsBoolean()) {
            path.names().forEach(WindowsNames::requireStorable);
        }
        return path;
    }

    /** Returns the path, or throws if Windows could not delete or rename the file. */
    private StorePath removable(StorePath path) throws IOException {
        refuseIf(open -> open.whyPinned(path));
        return named(path);
    }

    /** Returns the path, or throws if one of its names exists in another case. */
    private StorePath withoutTwin(StorePath path) throws IOException {
        Optional<StorePath> twin = on.getAsBoolean() ? similarNames.twinIn(named(path)) : Optional.empty();
        if (twin.isPresent()) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, Visible.path(twin.get().toString()) + " exists, and Windows ignores case");
        }
        return path;
    }

    /** Returns the path, or throws if it has a twin in another case or the write would replace an open file. */
    private StorePath writable(StorePath path, WriteMode mode) throws IOException {
        if (!mode.appends() && !mode.createsNew()) {
            refuseIf(open -> open.whyOpen(path));
        }
        return withoutTwin(path);
    }

    private void refuseIf(Function<OpenFiles, Optional<String>> question) throws IOException {
        OnDisk disk = on.getAsBoolean() ? files.disk() : null;
        Optional<String> reason = disk == null ? Optional.empty() : question.apply(disk.openFiles());
        if (reason.isPresent()) {
            throw new IOException(reason.get());
        }
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return delegate.stat(named(path));
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return delegate.metadata(named(path));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return delegate.read(named(path), offset, length);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return delegate.list(named(directory));
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        named(pattern.directory());
        return delegate.find(pattern);
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        named(pattern.directory());
        return delegate.findAfter(pattern, cursor);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return delegate.write(writable(path, mode), content, mode);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        PendingWrite write = delegate.begin(withoutTwin(path), mode);
        return !on.getAsBoolean()
                ? write
                : new ForwardingWrite(write) {
                    @Override
                    public ResourceInfo commit() throws IOException {
                        writable(path, mode);
                        return write.commit();
                    }
                };
    }

    @Override
    public void delete(StorePath path) throws IOException {
        delegate.delete(removable(path));
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        refuseIf(open -> open.whyPinnedBelow(directory));
        delegate.deleteAll(named(directory));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate.copy(named(from), writable(to, mode), mode);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate.move(removable(from), writable(to, mode), mode);
    }
}
