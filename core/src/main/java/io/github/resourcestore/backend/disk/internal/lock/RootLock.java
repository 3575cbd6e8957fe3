package io.github.resourcestore.backend.disk.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.IoSupplier;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Lets one thread of one process at a time change the names in a root, which must exist. It is reentrant. */
public final class RootLock {
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    private final Path root;
    private final LockFile lockFile;
    private final HolderLink holder;
    private volatile @Nullable JvmLockState state;

    /** The error from the last attempt to lock, if the volume does not support file locks; otherwise null. */
    private volatile @Nullable IOException unsupported;

    // The lock file's channel during one hold of the lock. Both fields are guarded by JvmLockState.threads.
    private @Nullable FileChannel channel;
    private boolean channelIsReadOnly;

    public RootLock(Path root, FileSystemTraits traits) {
        this.root = root;
        this.lockFile = new LockFile(root, traits);
        this.holder = new HolderLink(root, traits);
    }

    /** What the lock is taken for. */
    public enum Purpose {
        CHANGE,

        /**
         * An unconditional rename onto a free name. It skips the costly {@link HolderLink}: if the file lock is lost,
         * the rename does no more than any other program may do at any time.
         */
        NEW_NAME,

        /**
         * A deletion, which must work even on a volume that is too full to create the lock file. While there is no lock
         * file, nobody else can hold the lock.
         */
        DELETE,

        /** A read, which needs no permission to write. */
        READ
    }

    /** Runs a change under the lock. It does not wait for leases, so the change must not concern a file's content. */
    public void run(IoRunnable change) throws IOException {
        hold(Purpose.CHANGE, () -> {
            change.run();
            return true;
        });
    }

    public <T> T hold(Purpose purpose, IoSupplier<T> action) throws IOException {
        return holdWhen(purpose, () -> true, action);
    }

    /**
     * Runs an action under the lock, once the lock is free and {@code ready} returns true under it. A nested call skips
     * {@code ready}, and relies on the outer call's test.
     */
    <T> T holdWhen(Purpose purpose, IoSupplier<Boolean> ready, IoSupplier<T> action) throws IOException {
        if (isHeld()) {
            return action.get();
        }
        // Poll instead of blocking: the kernel reports a false deadlock when two processes wait for two roots in
        // different threads.
        for (long pause = 20_000; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
            Optional<T> result =
                    attemptInTurn(purpose, () -> ready.get() ? Optional.of(action.get()) : Optional.empty());
            if (result.isPresent()) {
                return result.get();
            }
            if (Thread.currentThread().isInterrupted()) {
                throw new FileLockInterruptionException();
            }
            LockSupport.parkNanos(pause);
        }
    }

    /** Runs a change, unless another process has the lock. The caller must not hold it already. */
    public void runIfFree(Purpose purpose, IoRunnable change) throws IOException {
        attemptInTurn(purpose, () -> {
            change.run();
            return Optional.of(true);
        });
    }

    private <T> Optional<T> attemptInTurn(Purpose purpose, IoSupplier<Optional<T>> action) throws IOException {
        lockThreads();
        try {
            return attempt(purpose, action);
        } finally {
            channel = null;
            state().threads.unlock();
        }
    }

    boolean isHeld() throws IOException {
        return state().threads.isHeldByCurrentThread();
    }

    JvmLockState state() throws IOException {
        JvmLockState known = state;
        if (known == null) {
            known = JvmLockState.of(root);
            state = known;
        }
        return known;
    }

    private void lockThreads() throws IOException {
        ReentrantLock threads = state().threads;
        try {
            // Try without waiting first, so that an interrupted thread can still take a free lock to clean up.
            if (!threads.tryLock()) {
                threads.lockInterruptibly();
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new FileLockInterruptionException();
        }
    }

    private <T> Optional<T> attempt(Purpose purpose, IoSupplier<Optional<T>> action) throws IOException {
        channel = state().kept;
        channelIsReadOnly = channel == null && purpose == Purpose.READ;
        if (channel != null) {
            return excludingProcesses(purpose, action);
        }
        synchronized (state().monitor) {
            try (FileChannel own = open(purpose)) {
                channel = own;
                return own == null ? action.get() : excludingProcesses(purpose, action);
            }
        }
    }

    private @Nullable FileChannel open(Purpose purpose) throws IOException {
        try {
            return purpose == Purpose.READ ? lockFile.openForReading() : lockFile.openForWriting();
        } catch (FileSystemException ex) {
            if (purpose == Purpose.DELETE
                    && OsError.NO_SPACE.caused(ex)
                    && !Files.exists(lockFile.path, NOFOLLOW_LINKS)) {
                return null;
            }
            throw ex;
        }
    }

    private <T> Optional<T> excludingProcesses(Purpose purpose, IoSupplier<Optional<T>> action) throws IOException {
        boolean named = purpose == Purpose.CHANGE || purpose == Purpose.DELETE;
        try (FileLock first = tryLockAt(0)) {
            if ((first == null && unsupported == null) || !(named ? holder.take() : holder.isFree())) {
                return Optional.empty();
            }
            try (Closeable link = named ? holder::release : null) {
                return action.get();
            }
        }
    }

    /**
     * Keeps the lock file open until the result is closed, so that a lock from {@link #tryLockAt} outlasts the root
     * lock. The caller must not hold the root lock.
     */
    Closeable keepFileOpen() throws IOException {
        lockThreads();
        try {
            state().keepOpen(lockFile);
        } finally {
            state().threads.unlock();
        }
        return state()::letGo;
    }

    /**
     * Tries to lock one byte of the lock file. The caller must hold the root lock.
     *
     * @return null if someone else has locked that byte, or the volume has no file locks
     */
    @Nullable
    FileLock tryLockAt(long position) throws IOException {
        IOException refusal = null;
        try {
            return channel == null ? null : channel.tryLock(position, 1, channelIsReadOnly);
        } catch (OverlappingFileLockException ex) {
            return null;
        } catch (IOException ex) {
            if (!OsError.UNSUPPORTED.caused(ex)) {
                throw new IOException("could not lock " + lockFile.path + ": " + ex, ex);
            }
            refusal = ex;
            return null;
        } finally {
            unsupported = refusal;
        }
    }

    /** Whether someone else has locked a byte of the lock file. False if that cannot be found out. */
    boolean isLockedElsewhere(long position) throws IOException {
        try (FileLock trial = tryLockAt(position)) {
            return trial == null && channel != null && unsupported == null;
        }
    }

    /**
     * Fails if the volume has no file locks. Call it under the root lock, before a step that is safe only if other
     * processes are really excluded.
     *
     * @param step names the step in the error message
     */
    public void requireExclusion(Object step) throws IOException {
        IOException refusal = unsupported;
        if (refusal != null) {
            String reason = " needs file locks, which this mount refuses (" + refusal.getMessage() + ")";
            throw new IOException(step + reason + ". Mount it with locking on", refusal);
        }
    }

    /** Fails if the lock could not be taken for a change. */
    public void checkWritable() throws IOException {
        lockFile.checkWritable();
    }
}
