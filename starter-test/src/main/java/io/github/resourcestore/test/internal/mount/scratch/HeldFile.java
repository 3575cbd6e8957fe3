package io.github.resourcestore.test.internal.mount.scratch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file that a starting bean has opened for writing, such as a log or a database. A reset keeps it in its place.
 * One that is open for appending gets its start-up content back; other content in any other would confuse the bean.
 */
public final class HeldFile {

    private final StoreFolders space;
    private final Object key;
    private final boolean appending;
    private long startLength;
    private @Nullable SavedContent startContent;
    private int handles;

    /**
     * A second name, by which the file comes back after a test has deleted it. It is made when the file is first saved.
     */
    private @Nullable Path link;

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

    /** The bean has written so many bytes while it was starting. */
    public synchronized void grow(long count) {
        startLength += count;
        startContent = null;
    }

    /** Once the bean has let go, it is an ordinary file with the content that it has now. */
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

    /** Returns false if the bean has closed it meanwhile. */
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
