package io.github.resourcestore.backend.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread of one process at a time change the names in a root. It is held to check and rename, and to copy a small
 * append into place, but not while a caller produces content. It is reentrant, and a wait can be interrupted.
 *
 * <p>It is the first byte of the lock file, and {@link Claims} use the others. A process on 0.1.0 locks them all.
 */
final class RootLock {
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    private final Path root;
    private final LockFile file;
    private final HolderLink holder;
    private volatile @Nullable SharedRoot shared;

    // These belong to the thread whose turn it is.
    private @Nullable FileChannel channel;
    private boolean channelIsReadOnly;
    private @Nullable IOException refusal;

    RootLock(Path root, Platform platform) {
        this.root = root;
        this.file = new LockFile(root, platform);
        this.holder = new HolderLink(root, platform);
    }

    /** The root must exist. */
    <T> T holding(Guarded<T> action) throws IOException {
        return locked(Purpose.CHANGE, action);
    }

    /**
     * For a rename onto a free name and nothing else. The holder's link would cost more than that, and is left out: if the
     * file lock is lost, this is no more than what any other program may do.
     */
    <T> T holdingForNewName(Guarded<T> action) throws IOException {
        return locked(Purpose.NEW_NAME, action);
    }

    /** As {@link #holdingForNewName}, but gives up at once where that could wait for another process. */
    void forNewNamesIfFree(Guarded<?> action) throws IOException {
        if (share().turn.tryLock()) {
            try {
                Optional<?> unused = once(Purpose.NEW_NAME, action);
            } finally {
                channel = null;
                shared().turn.unlock();
            }
        }
    }

    /**
     * For deleting, which must work on a volume that has no room for a first lock file. While there is none, no other process
     * can hold it.
     */
    <T> T holdingForRemoval(Guarded<T> action) throws IOException {
        try {
            return holding(action);
        } catch (FileSystemException ex) {
            if (!Refusal.NO_SPACE.caused(ex) || file.exists()) {
                throw ex;
            }
            return looking(action);
        }
    }

    /** Needs no permission to write. */
    <T> T looking(Guarded<T> action) throws IOException {
        return locked(Purpose.LOOK, action);
    }

    /** For the rest of a change that has begun. */
    <T> T holdingUninterruptibly(Guarded<T> action) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    return holding(action);
                } catch (FileLockInterruptionException | ClosedByInterruptException ex) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    boolean isHeld() {
        SharedRoot known = shared;
        return known != null && known.turn.isHeldByCurrentThread();
    }

    /** While the lock is held: whether it is for more than a look. */
    boolean mayChange() {
        return channel != null && !channelIsReadOnly;
    }

    /** Known once the lock has been asked for. */
    SharedRoot shared() {
        return Objects.requireNonNull(shared);
    }

    private <T> T locked(Purpose purpose, Guarded<T> action) throws IOException {
        if (isHeld()) {
            return action.run();
        }
        for (long pause = 20_000; ; pause = pause(pause)) {
            awaitTurn();
            try {
                return whenFree(purpose, action);
            } catch (TryLater ex) {
                // The turn goes to those who need other files.
            } finally {
                channel = null;
                shared().turn.unlock();
            }
        }
    }

    /** Polls, because the kernel takes two processes that wait on two roots in different threads for a deadlock. */
    private <T> T whenFree(Purpose purpose, Guarded<T> action) throws IOException {
        for (long pause = 20_000; ; pause = pause(pause)) {
            Optional<Result<T>> result = once(purpose, action);
            if (result.isPresent()) {
                return result.get().value;
            }
        }
    }

    private <T> Optional<Result<T>> once(Purpose purpose, Guarded<T> action) throws IOException {
        channel = shared().keptChannel();
        channelIsReadOnly = channel == null && purpose == Purpose.LOOK;
        if (channel != null) {
            return attempt(purpose, action);
        }
        // A wait for a monitor cannot be interrupted, so it is never held during the wait for another process.
        synchronized (shared().monitor) {
            try (FileChannel own = channelIsReadOnly ? file.openForReading() : file.openForWriting()) {
                channel = own;
                return own == null ? Optional.of(new Result<>(action.run())) : attempt(purpose, action);
            }
        }
    }

    private <T> Optional<Result<T>> attempt(Purpose purpose, Guarded<T> action) throws IOException {
        refusal = null;
        try (FileLock first = tryLockAt(0)) {
            if ((first == null && refusal == null) || !(purpose == Purpose.CHANGE ? holder.take() : holder.isFree())) {
                return Optional.empty();
            }
            try (Closeable named = purpose == Purpose.CHANGE ? holder::release : null) {
                return Optional.of(new Result<>(action.run()));
            }
        }
    }

    private static long pause(long nanos) throws FileLockInterruptionException {
        if (Thread.currentThread().isInterrupted()) {
            throw new FileLockInterruptionException();
        }
        LockSupport.parkNanos(nanos);
        return Math.min(2 * nanos, LONGEST_PAUSE);
    }

    private SharedRoot share() throws IOException {
        if (shared == null) {
            shared = SharedRoot.of(root);
        }
        return shared();
    }

    private void awaitTurn() throws IOException {
        ReentrantLock turn = share().turn;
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

    /** Runs a step on what is {@link #shared()}, without the lock file. */
    void inTurn(Runnable step) {
        shared().turn.lock();
        try {
            step.run();
        } finally {
            shared().turn.unlock();
        }
    }

    /** Until the result is closed, a lock from {@link #tryLockAt} outlasts the turn in which it was taken. */
    Closeable keepOpen() throws IOException {
        awaitTurn();
        try {
            shared().keepOpen(file);
        } finally {
            shared().turn.unlock();
        }
        return () -> inTurn(shared()::letGo);
    }

    /** Locks one byte, while the lock is held. Null if another has it, or the mount has no locks. */
    @Nullable
    FileLock tryLockAt(long position) throws IOException {
        try {
            return channel == null ? null : channel.tryLock(position, 1, channelIsReadOnly);
        } catch (OverlappingFileLockException ex) {
            return null;
        } catch (IOException ex) {
            if (!Refusal.UNSUPPORTED.caused(ex)) {
                throw new IOException("could not lock " + file + ": " + ex, ex);
            }
            refusal = ex;
            return null;
        }
    }

    /** False where that cannot be found out. */
    boolean isLockedElsewhere(long position) throws IOException {
        try (FileLock trial = tryLockAt(position)) {
            return trial == null && channel != null && refusal == null;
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

    private enum Purpose {
        CHANGE,
        NEW_NAME,
        LOOK
    }

    private record Result<T>(T value) {}

    /** Thrown by a locked action that has changed nothing, to be run again after a pause. */
    static final class TryLater extends RuntimeException {
        private static final long serialVersionUID = 1L;

        TryLater() {
            super(null, null, false, false);
        }
    }

    @FunctionalInterface
    interface Guarded<T> {
        T run() throws IOException;
    }
}
