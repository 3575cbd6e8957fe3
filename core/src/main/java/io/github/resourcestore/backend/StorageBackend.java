package io.github.resourcestore.backend;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.internal.MetadataRules;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A place that keeps files. The store checks paths, decodes text, applies limits and decides between commit and abort,
 * and it makes one call here for each logical operation. An implementation must be thread-safe.
 *
 * <p>The store turns {@link NoSuchFileException} into "not found", {@link FileAlreadyExistsException} into a conflict
 * and {@link InvalidPathException} into an invalid path, quoting the exception's reason. Any other
 * {@link IOException} is a failure of the storage. Iterators throw {@link UncheckedIOException}.
 */
public interface StorageBackend {

    /** Names this storage in messages. It must hold no secret. */
    String location();

    /** Identifies a path, whether or not it exists, without any I/O. */
    URI uri(StorePath path);

    /** Describes a file; empty for a directory or a missing file. */
    Optional<ResourceInfo> stat(StorePath path) throws IOException;

    /**
     * Opens at most {@code length} bytes from {@code offset} of the file as it is now. The range may pass the end.
     *
     * @throws NoSuchFileException if there is no such file
     */
    OpenFile read(StorePath path, long offset, long length) throws IOException;

    /**
     * Starts a write that stays invisible until it is committed.
     *
     * @throws FileAlreadyExistsException if it is already clear that the commit would fail with a conflict
     */
    PendingWrite begin(StorePath path, WriteMode mode) throws IOException;

    /** Writes content that is already complete. The array must be neither changed nor kept. */
    default ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        try (PendingWrite write = begin(path, mode)) {
            write.write(content, 0, content.length);
            return write.commit();
        }
    }

    /**
     * The direct children of a directory in {@link StorePath#LISTING_ORDER}, leaving out directories without files and
     * names that {@link StorePath#child} refuses. The iterator may fetch lazily, but must hold nothing open.
     */
    Iterator<ResourceInfo> list(StorePath directory) throws IOException;

    /** The files that match, ordered and filtered as by {@link #list}, on which the default is built. */
    default Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return new ListingWalk(this, pattern);
    }

    /**
     * Like {@link #find}, but starts at the first file after the cursor. The default skips the earlier files one by
     * one.
     */
    default Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        Iterator<ResourceInfo> all = find(pattern);
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(all, Spliterator.ORDERED), false)
                .filter(file -> StorePath.LISTING_ORDER.compare(file.path(), cursor.toString()) > 0)
                .iterator();
    }

    /**
     * Whether {@link #metadata} works, and each change commits its {@link WriteMode#metadata()} with the content. If
     * not, as by default, the store refuses metadata.
     */
    default boolean supportsMetadata() {
        return false;
    }

    /**
     * Returns a file's stored metadata, in the form of {@link WriteMode#metadata()}. It has a {@code Content-Type} only
     * if a write gave one.
     *
     * @throws NoSuchFileException if there is no such file
     */
    default Map<String, String> metadata(StorePath path) throws IOException {
        throw new IOException(MetadataRules.UNSUPPORTED);
    }

    /** Deletes a file, if there is one. */
    void delete(StorePath path) throws IOException;

    /** Deletes every file below a directory. The default deletes them one at a time. */
    default void deleteAll(StorePath directory) throws IOException {
        for (Iterator<ResourceInfo> files = find(PathPattern.allBelow(directory)); files.hasNext(); ) {
            delete(StorePath.of(files.next().path()));
        }
    }

    /**
     * Copies a file with its metadata; a file that is appended to keeps its own. The paths are equal only if the mode
     * appends. The default streams the content.
     */
    default void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (InputStream in = read(from, 0, Long.MAX_VALUE).stream();
                PendingWrite write = begin(
                        to,
                        supportsMetadata() && !(mode.appends() && stat(to).isPresent())
                                ? mode.keeping(metadata(from))
                                : mode)) {
            byte[] buffer = new byte[64 * 1024];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                write.write(buffer, 0, count);
            }
            // Windows cannot replace a file that is open, and the source may be the target.
            in.close();
            write.commit();
        }
    }

    /**
     * Moves a file to another path. Of racing movers one succeeds, and the others find no file. The default copies,
     * then deletes, and keeps that promise only among the callers of this instance.
     */
    default void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        DefaultMove.run(this, from, to, mode);
    }

    /**
     * Signs a download that the storage serves itself. The store signs only for a back end that
     * {@linkplain #supportsMetadata() supports metadata}, whoever serves the download.
     *
     * @param contentDisposition the header to send in place of the stored one, if any
     * @return the request, or empty (the default) to have the application serve the download
     */
    default Optional<SignedRequest> signDownload(StorePath path, Duration validFor, @Nullable String contentDisposition)
            throws IOException {
        return Optional.empty();
    }

    /**
     * Like {@link #signDownload}, but signs as if the time were {@code signedAt}. The same arguments must give the same
     * request.
     */
    default Optional<SignedRequest> signDownloadAt(StorePath path, Instant signedAt, Duration validFor)
            throws IOException {
        return Optional.empty();
    }

    /** Like {@link #signDownload}, but for an upload that the storage receives itself. The mode never appends. */
    default Optional<SignedRequest> signUpload(StorePath path, Duration validFor, long size, WriteMode mode)
            throws IOException {
        return Optional.empty();
    }

    /** Whether this storage takes no changes at all, in which case the store refuses them. */
    default boolean isReadOnly() {
        return false;
    }

    /**
     * Checks, without changing anything, that the storage can be reached.
     *
     * @param forWriting whether the store also writes here
     */
    default void checkAvailable(boolean forWriting) throws IOException {
        stat(StorePath.of("availability-probe"));
    }
}
