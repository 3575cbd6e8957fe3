package io.github.resourcestore;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.internal.CopyBetweenStores;
import io.github.resourcestore.internal.LocalFolder;
import io.github.resourcestore.internal.MetadataUnsupportedException;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.WritableResource;

/**
 * Reads and writes files by relative, {@code /}-separated paths, wherever they are kept.
 *
 * <p>A write is all or nothing, conditions are atomic, directories are implied by the files in them, and listings are
 * sorted by the UTF-8 bytes of the path. A store is thread-safe; each stream it returns is for one thread at a time.
 *
 * <p>Every method throws {@link InvalidResourcePathException} for a path that the path rules refuse, and
 * {@link ResourceStoreException} when the storage fails. Streams and resources throw {@link IOException}. An unchecked
 * exception from a handler passes through unchanged.
 */
public interface ResourceStore {

    /**
     * Reads a whole file.
     *
     * @throws ResourceNotFoundException if there is no such file
     * @throws ResourceStoreException if the file is larger than the store's {@code max-read-size}
     */
    byte[] readBytes(String path);

    /**
     * Reads a whole file as text. A byte-order mark selects UTF-8, UTF-16 or UTF-32 and is stripped; without one the
     * file must be UTF-8.
     *
     * @throws ResourceNotFoundException if there is no such file
     * @throws ResourceStoreException if the file is malformed or larger than the store's {@code max-read-size}
     */
    String readString(String path);

    /**
     * Like {@link #readString(String)}, but decodes strictly with the given charset and does not look for a byte-order
     * mark.
     */
    String readString(String path, Charset charset);

    /** Reads like {@link #readString(String)} and splits on LF, CRLF and CR. The list is unmodifiable. */
    List<String> readLines(String path);

    /** Reads like {@link #readString(String, Charset)} and splits on LF, CRLF and CR. The list is unmodifiable. */
    List<String> readLines(String path, Charset charset);

    /**
     * Passes the file's stream to a handler, closes it, and returns the handler's result.
     *
     * @throws ResourceNotFoundException if there is no such file
     */
    <T extends @Nullable Object> T read(String path, InputHandler<T> handler);

    /**
     * Opens a file of any size. The caller closes the stream.
     *
     * @throws ResourceNotFoundException if there is no such file
     */
    InputStream newInputStream(String path);

    /**
     * Opens at most {@code length} bytes from {@code offset}, cut short at the file's end.
     *
     * @throws ResourceNotFoundException if there is no such file
     * @throws IllegalArgumentException if the offset or the length is negative
     */
    InputStream newInputStream(String path, long offset, long length);

    /**
     * Opens a file of any size as text, decoded like {@link #readString(String)}. The caller closes the reader.
     *
     * @throws ResourceNotFoundException if there is no such file
     */
    BufferedReader newReader(String path);

    /**
     * Like {@link #newReader(String)}, but decodes strictly with the given charset and does not look for a byte-order
     * mark.
     */
    BufferedReader newReader(String path, Charset charset);

    /**
     * Creates or replaces a file, unless options say otherwise, and describes the result. The array is not kept.
     *
     * @throws ResourceConflictException if an option's condition fails, or a file and a directory would share a name
     */
    ResourceInfo writeBytes(String path, byte[] content, WriteOption... options);

    /** Writes text as UTF-8 with no byte-order mark, like {@link #writeBytes}. Line ends are kept as they are. */
    ResourceInfo writeString(String path, String text, WriteOption... options);

    /**
     * Writes text in the given charset, like {@link #writeBytes}.
     *
     * @throws ResourceStoreException if the charset lacks a character of the text
     */
    ResourceInfo writeString(String path, String text, Charset charset, WriteOption... options);

    /**
     * Streams a source, such as a {@code MultipartFile} or a {@code Resource}, into a file, like {@link #writeBytes}.
     * If the source fails, nothing is committed.
     */
    ResourceInfo writeFrom(String path, InputStreamSource source, WriteOption... options);

    /**
     * Passes a stream to a handler and commits, like {@link #writeBytes}, only if the handler returns. The handler may
     * close the stream; that alone commits nothing. This is the safest way to stream a write.
     */
    ResourceInfo write(String path, OutputHandler handler, WriteOption... options);

    /**
     * Opens a write that {@code close()} commits and {@code abort()} discards. Try-with-resources closes, and so
     * commits, even when its body throws: prefer {@link #write}.
     *
     * @throws ResourceConflictException if a condition already fails; it is checked again, atomically, at close
     */
    ResourceOutputStream newOutputStream(String path, WriteOption... options);

    /** Opens a UTF-8 text write that {@code close()} commits, like {@link #newOutputStream}. */
    BufferedWriter newWriter(String path, WriteOption... options);

    /** Like {@link #newWriter(String, WriteOption...)}; a character that the charset lacks fails the whole write. */
    BufferedWriter newWriter(String path, Charset charset, WriteOption... options);

    /** Whether a file has this path. A directory is not a file. */
    boolean exists(String path);

    /** Describes a file, or is empty if no file has this path. */
    Optional<ResourceInfo> stat(String path);

    /**
     * Returns the headers and custom entries that are stored with a file.
     *
     * @throws ResourceNotFoundException if there is no such file
     * @throws ResourceStoreException if the storage does not keep metadata, or the file's metadata is damaged
     */
    default ResourceMetadata metadata(String path) {
        throw new MetadataUnsupportedException(getClass().getName() + " does not implement metadata(path)");
    }

    /**
     * The files and directories directly inside a directory, sorted, as an unmodifiable list. The root is {@code ""},
     * and a missing directory is empty.
     */
    List<ResourceInfo> list(String directory);

    /**
     * The files that match an Ant-style pattern, sorted. {@code ?} is one character, {@code *} any part of a name and
     * {@code **} any number of directories. The stream is lazy and needs no closing.
     */
    Stream<ResourceInfo> find(String pattern);

    /**
     * Like {@link #find}, but starts at the first file after a path, for paging. The built-in stores do not visit the
     * files before that path.
     *
     * @param path the last path of the previous page, or {@code ""} for the first page; it need not exist
     */
    default Stream<ResourceInfo> findAfter(String pattern, String path) {
        byte[] cursor = path.getBytes(UTF_8);
        return find(pattern).filter(file -> Arrays.compareUnsigned(file.path().getBytes(UTF_8), cursor) > 0);
    }

    /** Deletes a file. A missing file is fine, and a directory is left alone. */
    void delete(String path);

    /** Deletes every file below a directory; {@code ""} empties the store. This is not atomic. */
    void deleteAll(String directory);

    /**
     * Copies a file. The target names a file, not a directory to copy into, and the options apply to it. A copy onto
     * itself only sets the metadata that the options give.
     *
     * @throws ResourceNotFoundException if the source is missing
     * @throws ResourceConflictException as {@link #writeBytes} does
     */
    void copy(String from, String to, WriteOption... options);

    /**
     * Streams a file into another store, with its metadata, and describes the new file. The options apply to the
     * target, as for {@link #copy}.
     *
     * @throws ResourceNotFoundException if the source is missing
     * @throws ResourceConflictException as {@link #writeBytes} does
     * @throws ResourceStoreException if the file has metadata that the other store cannot keep
     */
    default ResourceInfo copyTo(String path, ResourceStore otherStore, String otherPath, WriteOption... options) {
        return CopyBetweenStores.run(
                path,
                newInputStream(path),
                () -> MetadataUnsupportedException.metadataOrNone(this, path),
                otherStore,
                otherPath,
                options);
    }

    /** Moves a file, like {@link #copy}. The source is removed only once the target is complete. */
    void move(String from, String to, WriteOption... options);

    /**
     * A live Spring resource for a path, which touches nothing until it is used. End the path with {@code /} to get a
     * base for {@code createRelative}.
     */
    WritableResource resource(String path);

    /** A view whose root is the given directory, and which cannot reach outside it. */
    ResourceStore scoped(String directory);

    /**
     * A view whose changes follow the calling thread's Spring transaction, so that a committed row keeps its file. The
     * transactions guide has the rules for that. Outside a transaction it acts like this store.
     *
     * <p>A write takes effect at once, and a rollback undoes it. A delete hides the file from its transaction, and
     * takes effect at the commit. A move is a copy and such a delete. A file that another writer has changed since is
     * left alone, and so is every file if the outcome is unknown. A reactive transaction is not bound to a thread, and
     * is not followed.
     *
     * @throws IllegalStateException if {@code spring-tx} is not on the class path
     */
    default ResourceStore transactional() {
        throw new ResourceStoreException(getClass().getName() + " does not implement transactional()");
    }

    /**
     * Copies a file to a real temporary file for the duration of a handler. Changes to the copy are discarded; to
     * write, use {@link #writeViaLocalFile}.
     *
     * @throws ResourceNotFoundException if there is no such file
     */
    <T extends @Nullable Object> T withLocalCopy(String path, PathHandler<T> handler);

    /**
     * Lets a handler create a real file, in a private temporary folder and with the target's name, and commits it like
     * {@link #write} if the handler returns. The folder is always removed, with any other file in it.
     *
     * @throws ResourceStoreException if the handler leaves no file
     */
    default ResourceInfo writeViaLocalFile(String path, LocalFileHandler handler, WriteOption... options) {
        return write(path, out -> LocalFolder.writeThrough(path, handler::handle, out), options);
    }

    /**
     * Signs a download, which sends the file's stored headers. The file is not looked at, and need not exist yet.
     *
     * @throws IllegalArgumentException unless {@code validFor} is from one second to seven days
     * @throws ResourceStoreException if the store is not set up to sign
     */
    default SignedRequest signDownload(String path, Duration validFor) {
        throw new ResourceStoreException(getClass().getName() + " does not implement signDownload");
    }

    /**
     * Like {@link #signDownload(String, Duration)}, but the file is sent as an attachment.
     *
     * @param fileName the name to save the file under, which may come from a user. If it is null or blank, the stored
     *     file's name is used. A long name keeps its last 255 characters.
     */
    @NullUnmarked // With @Nullable, an override in Kotlin that takes a String would no longer compile.
    default SignedRequest signDownload(String path, Duration validFor, String fileName) {
        throw new ResourceStoreException(getClass().getName() + " does not implement signDownload with a file name");
    }

    /**
     * Like {@link #signDownload(String, Duration)}, but all calls and instances give the same link within one period of
     * {@code validFor}, so that browsers can cache the file. The link lasts between one and two periods.
     *
     * @throws IllegalArgumentException unless the period is from one second to 84 hours, which is half the life of the
     *     longest link
     * @throws ResourceStoreException if the store is not set up to sign
     */
    default SignedRequest signCacheableDownload(String path, Duration validFor) {
        throw new ResourceStoreException(getClass().getName() + " does not implement signCacheableDownload");
    }

    /**
     * Signs an upload of exactly {@code size} bytes. The upload can be repeated until the request expires, unless an
     * option's condition prevents that.
     *
     * @throws IllegalArgumentException unless {@code validFor} is from one second to seven days, {@code size} is from 0
     *     to 5 GiB, and the options do not append
     * @throws ResourceStoreException if the store is read-only, or not set up to sign
     */
    default SignedRequest signUpload(String path, Duration validFor, long size, WriteOption... options) {
        throw new ResourceStoreException(getClass().getName() + " does not implement signUpload");
    }
}
