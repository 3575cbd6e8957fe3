package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread of one process at a time change the names in a root. It is held to check and rename, and to copy an
 * append into place, but not while a caller produces content.
 */
final class RootLock {

    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);
    private static final Set<OpenOption> EXCLUSIVE =
            Set.of(StandardOpenOption.WRITE, StandardOpenOption.CREATE, NOFOLLOW_LINKS);
    private static final Set<OpenOption> SHARED = Set.of(StandardOpenOption.READ, NOFOLLOW_LINKS);

    private final Path root;
    private final Path lockFile;
    private final Path appendMarker;
    private volatile @Nullable Object monitor;

    RootLock(Path root) {
        this.root = root;
        this.lockFile = root.resolve(StorePath.RESERVED_PREFIX + "lock");
        this.appendMarker = root.resolve(StorePath.RESERVED_PREFIX + "appending");
    }

    /** The root must exist. The lock is not reentrant. */
    <T> T holding(Guarded<T> action) throws IOException {
        synchronized (monitor()) {
            try (FileChannel channel = FileChannel.open(lockFile, EXCLUSIVE)) {
                acquire(channel, false);
                return action.run();
            }
        }
    }

    /** Runs a look at a file while no append is half done. It needs no permission to write. */
    <T> T betweenAppends(Guarded<T> action) throws IOException {
        synchronized (monitor()) {
            if (!Files.isReadable(lockFile)) {
                return action.run();
            }
            try (FileChannel channel = FileChannel.open(lockFile, SHARED)) {
                acquire(channel, true);
                return action.run();
            }
        }
    }

    /**
     * Spares readers the lock. A size that is the same before and after this says false was not taken in mid-append. A
     * marker left by a crash only sends readers the slow way, until the next append removes it.
     */
    boolean mayBeAppending() {
        return Files.exists(appendMarker);
    }

    /** Marks an append, while the lock is held. */
    Closeable markAppend() throws IOException {
        FileChannel.open(appendMarker, EXCLUSIVE).close();
        return () -> Files.deleteIfExists(appendMarker);
    }

    /**
     * File locks belong to the process, and closing any channel to the file drops them all. So all stores on a folder
     * must share one monitor, even across class loaders, which an interned string gives.
     */
    private Object monitor() throws IOException {
        Object known = monitor;
        if (known == null) {
            known = (StorePath.RESERVED_PREFIX + root.toRealPath()).intern();
            monitor = known;
        }
        return known;
    }

    /** Polls, because the kernel takes two processes that wait on two roots in different threads for a deadlock. */
    private void acquire(FileChannel channel, boolean shared) throws IOException {
        for (long pause = 20_000; !tryLock(channel, shared); pause = Math.min(2 * pause, LONGEST_PAUSE)) {
            if (Thread.currentThread().isInterrupted()) {
                throw new FileLockInterruptionException();
            }
            LockSupport.parkNanos(pause);
        }
    }

    private boolean tryLock(FileChannel channel, boolean shared) throws IOException {
        try {
            return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
        } catch (OverlappingFileLockException ex) {
            return false;
        } catch (IOException ex) {
            throw new IOException(
                    "could not lock " + lockFile + "; the file system must support file locks: " + ex, ex);
        }
    }

    @FunctionalInterface
    interface Guarded<T> {
        T run() throws IOException;
    }
}
