package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread of one process at a time change the names in a root. It is held to check and rename, and to copy an
 * append into place, but not while a caller produces content. It is reentrant, and a wait can be interrupted.
 */
final class RootLock {

    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    private final Path root;
    private final LockFile file;
    private final HolderLink holder;
    private final Path appendMarker;
    private final ReentrantLock turn = new ReentrantLock();
    private @Nullable Object monitor;
    private @Nullable IOException refusal;

    RootLock(Path root, Platform platform) {
        this.root = root;
        this.file = new LockFile(root, platform);
        this.holder = new HolderLink(root, platform);
        this.appendMarker = root.resolve(StorePath.RESERVED_PREFIX + "appending");
    }

    /** The root must exist. */
    <T> T holding(Guarded<T> action) throws IOException {
        return locked(false, action);
    }

    /** Runs a look at a file while no append is half done. It needs no permission to write. */
    <T> T betweenAppends(Guarded<T> action) throws IOException {
        return locked(true, action);
    }

    /** Polls, because the kernel takes two processes that wait on two roots in different threads for a deadlock. */
    private <T> T locked(boolean shared, Guarded<T> action) throws IOException {
        if (turn.isHeldByCurrentThread()) {
            return action.run();
        }
        awaitTurn();
        try {
            for (long pause = 20_000; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
                // A wait for a monitor cannot be interrupted, so it is never held during the wait for another process.
                synchronized (monitor()) {
                    try (FileChannel channel = shared ? file.openForReading() : file.openForWriting()) {
                        if (channel == null || (shared && tryLock(channel, true) && holder.isFree())) {
                            return action.run();
                        }
                        if (!shared && tryLock(channel, false) && holder.take()) {
                            try (Closeable held = holder::release) {
                                return action.run();
                            }
                        }
                    }
                }
                if (Thread.currentThread().isInterrupted()) {
                    throw new FileLockInterruptionException();
                }
                LockSupport.parkNanos(pause);
            }
        } finally {
            turn.unlock();
        }
    }

    private void awaitTurn() throws FileLockInterruptionException {
        try {
            // An interrupted thread that need not wait may go on, as it does when it cleans up.
            if (!turn.tryLock()) {
                turn.lockInterruptibly();
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new FileLockInterruptionException();
        }
    }

    /**
     * File locks belong to the process, and closing any channel to the file drops them all. So all stores on a folder
     * must share one monitor, even across class loaders, which an interned string gives.
     */
    private Object monitor() throws IOException {
        if (monitor == null) {
            monitor = (StorePath.RESERVED_PREFIX + root.toRealPath()).intern();
        }
        return monitor;
    }

    private boolean tryLock(FileChannel channel, boolean shared) throws IOException {
        refusal = null;
        try {
            return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
        } catch (OverlappingFileLockException ex) {
            return false;
        } catch (IOException ex) {
            if (!Refusal.UNSUPPORTED.caused(ex)) {
                throw new IOException("could not lock " + file + ": " + ex, ex);
            }
            refusal = ex;
            return true;
        }
    }

    /** Called with the lock held, before a step that is safe only if other processes are really shut out. */
    void requireExclusion(Object purpose) throws IOException {
        if (refusal != null) {
            throw new IOException(
                    purpose + " needs file locks, which this mount refuses (" + refusal.getMessage()
                            + "). Mount it with locking on",
                    refusal);
        }
    }

    void checkWritable() throws IOException {
        file.checkWritable();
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
        try {
            Files.createFile(appendMarker);
        } catch (FileAlreadyExistsException ex) {
            // A crash left it, perhaps under another user.
        }
        return () -> {
            try {
                Files.deleteIfExists(appendMarker);
            } catch (FileSystemException ex) {
                // In a sticky folder, another user's marker stays.
            }
        };
    }

    @FunctionalInterface
    interface Guarded<T> {
        T run() throws IOException;
    }
}
