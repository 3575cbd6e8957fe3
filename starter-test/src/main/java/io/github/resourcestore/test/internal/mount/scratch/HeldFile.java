package io.github.resourcestore.test.internal.mount.scratch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file that a starting bean has opened for writing, such as a log or a database. A reset keeps the same file at its
 * path, so that the bean's descriptor stays valid. A file that is open for appending gets its start-up content back.
 * Any other keeps its content, because changing that under the bean would confuse it.
 */
public final class HeldFile {

    private final StoreFolders space;
    private final Object key;
    private final boolean appending;

    // Guarded by {@code this}, all three. The first two describe the content at the end of the start-up.
    private long startLength;
    private @Nullable SavedContent startContent;
    private int handles;

    /**
     * A hard link outside the folder, from which the file is restored after a test has deleted it. It is made when the
     * file is first saved. Guarded by {@code this}.
     */
    private @Nullable Path link;

    /** What snapshots restore in this file's place once the bean has closed it; null until then. */
    private volatile SavedEntry.@Nullable RegularFile closedAs;

    HeldFile(StoreFolders space, Object key, boolean appending, long length) {
        this.space = space;
        this.key = key;
        this.appending = appending;
        this.startLength = length;
    }

    synchronized void opened() {
        handles++;
    }

    /** Adds bytes that the bean has written while it was starting to the start-up content. */
    public synchronized void grow(long count) {
        startLength += count;
        startContent = null;
    }

    /**
     * Notes that the bean has closed one handle. After the last, snapshots treat the file as an ordinary one, with the
     * content that it has now, or only its start-up content if it was open for appending.
     */
    public synchronized void closed() throws IOException {
        if (--handles > 0) {
            return;
        }
        space.letGo(key);
        Path file = link;
        FileStamp stamp = file == null ? null : FileStamp.of(file);
        if (file != null && stamp != null) {
            SavedContent content = SavedContent.of(file, appending ? startLength : stamp.size(), space::spare);
            closedAs = new SavedEntry.RegularFile(content, SavedEntry.Attributes.of(file, stamp), 0);
            DirectFiles.PROVIDER.deleteIfExists(file);
        }
    }

    SavedEntry.@Nullable RegularFile closedAs() {
        return closedAs;
    }

    /** Makes the hard link, unless it exists. Returns false if the bean has closed the file meanwhile. */
    synchronized boolean keep(Path file) throws IOException {
        if (link == null && handles > 0) {
            Path second = space.spare();
            DirectFiles.PROVIDER.createLink(second, file);
            link = second;
        }
        return handles > 0;
    }

    synchronized Path link() {
        return Objects.requireNonNull(link);
    }

    /** Gives a file that is open for appending its start-up content back. */
    synchronized void rewind() throws IOException {
        FileStamp stamp = appending && link != null ? FileStamp.of(link) : null;
        if (stamp == null) {
            return;
        }
        if (stamp.size() > startLength) {
            DirectFiles.truncate(link(), startLength);
            stamp = Objects.requireNonNull(FileStamp.of(link()));
        }
        if (startContent == null) {
            startContent = SavedContent.of(link(), startLength, space::spare);
        } else if (!startContent.isIn(link(), stamp)) {
            startContent.writeTo(link());
        }
    }
}
