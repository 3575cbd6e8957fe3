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

    /** Why the volume gave no file lock at the last attempt, if it has none. */
    private volatile @Nullable IOException unsupported;

    // These belong to the thread that holds the lock.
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
         * An unconditional rename onto a free name, which goes without the costly {@link HolderLink}. If the file lock
         * is lost, that is no more than what any other program may do.
         */
        NEW_NAME,

        /**
         * A change that must work on a volume with no room for a first lock file. While there is none, nobody can hold
         * it.
         */
        DELETE,

        /** Needs no permission to write. */
        READ
    }

    /** Runs a change that concerns no file's content, and so no lease. */
    public void run(IoRunnable change) throws IOException {
        hold(Purpose.CHANGE, () -> {
            change.run();
            return true;
        });
    }

    public <T> T hold(Purpose purpose, IoSupplier<T> action) throws IOException {
        return holdWhen(purpose, () -> true, action);
    }

    /** Waits until the lock is free and a test passes under it. A nested call relies on the test of the outer one. */
    <T> T holdWhen(Purpose purpose, IoSupplier<Boolean> ready, IoSupplier<T> action) throws IOException {
        if (isHeld()) {
            return action.get();
        }
        // It polls, because the kernel takes two processes that wait on two roots in different threads for a deadlock.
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
            // An interrupted thread that need not wait may go on, as it does when it cleans up.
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
     * Until the result is closed, a lock from {@link #tryLockAt} outlasts the root lock. Call it without the root lock.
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

    /** Locks one byte of the lock file, under the root lock. Null if another has it, or the volume has no locks. */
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

    /** False where that cannot be found out. */
    boolean isLockedElsewhere(long position) throws IOException {
        try (FileLock trial = tryLockAt(position)) {
            return trial == null && channel != null && unsupported == null;
        }
    }

    /** Under the lock, refuses a step that is safe only if other processes are really shut out. */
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
