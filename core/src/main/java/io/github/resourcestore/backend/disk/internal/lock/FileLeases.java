package io.github.resourcestore.backend.disk.internal.lock;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import io.github.resourcestore.backend.disk.internal.lock.LeaseFile.Lease;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoSupplier;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Gives an action exclusive use of some files. A short action runs under the root lock. A long copy runs under a lease
 * instead, which blocks only the threads and processes that need the same files.
 */
public final class FileLeases {
    /** A copy of more than this many bytes is worth the cost of a lease. */
    private static final long LARGE = 1 << 20;

    private final RootLock lock;
    private final LeaseFile leaseFile;

    public FileLeases(Path root, FileSystemTraits traits, RootLock lock) {
        this.lock = lock;
        this.leaseFile = new LeaseFile(root, traits);
    }

    /** Runs an action under the root lock, once no other thread has leased any of the files. */
    public <T> T whenFree(Purpose purpose, IoSupplier<List<DiskEntry>> files, IoSupplier<T> action) throws IOException {
        return lock.holdWhen(purpose, () -> areFree(files, purpose), action);
    }

    /**
     * Runs a change that copies content, with exclusive use of the files. A small copy runs under the root lock. A
     * large one runs under a lease, if this thread has one or one can be recorded; the action must then take the root
     * lock itself to change a name.
     *
     * @param bytes how many bytes the action will copy
     */
    public <T> T exclusively(IoSupplier<List<DiskEntry>> files, long bytes, IoSupplier<T> action) throws IOException {
        if (bytes <= LARGE || lock.isHeld()) {
            return whenFree(Purpose.CHANGE, files, action);
        }
        if (ownLease() != null) {
            return action.get();
        }
        // The lease is a resource from the start, because releasing the root lock can fail after the lease was taken.
        try (Closeable open = lock.keepFileOpen();
                HeldLease lease = new HeldLease()) {
            IoSupplier<Optional<T>> unlessLeased =
                    () -> lease.begin(files.get()) ? Optional.empty() : Optional.of(action.get());
            Optional<T> underLock = whenFree(Purpose.CHANGE, files, unlessLeased);
            return underLock.isPresent() ? underLock.get() : action.get();
        }
    }

    /**
     * Whether this thread holds the root lock, or a lease on this very file. A path may have come to lead to another
     * file since the lease was taken.
     */
    public boolean protects(DiskEntry file) throws IOException {
        Lease own = ownLease();
        return lock.isHeld() || (own != null && own.keys().containsAll(leaseFile.keysOf(List.of(file))));
    }

    /**
     * Tells readers that an append is in progress, until the result is closed. A crash leaves the marker file behind,
     * which only slows readers down until the next append.
     */
    public Closeable announceAppend() throws IOException {
        lock.hold(Purpose.CHANGE, leaseFile::create);
        return () -> Interrupts.postpone(() -> lock.run(() -> leaseFile.write(liveLeases())));
    }

    /**
     * Whether an append may be in progress. If a file's size is the same before and after this returns false, that size
     * was not read in mid-append. No lock is needed.
     */
    public boolean mayBeAppending() {
        return leaseFile.exists();
    }

    private @Nullable Lease ownLease() throws IOException {
        return lock.state().leases.get(Thread.currentThread());
    }

    private boolean areFree(IoSupplier<List<DiskEntry>> files, Purpose purpose) throws IOException {
        for (Lease lease : leaseFile.read()) {
            if (!lease.equals(ownLease()) && !Collections.disjoint(lease.keys(), leaseFile.keysOf(files.get()))) {
                if (isLive(lease)) {
                    return false;
                }
                // Remove the dead lease. If its holder is alive after all, it will notice the missing line and fail.
                if (purpose != Purpose.READ) {
                    leaseFile.write(liveLeases());
                }
            }
        }
        return true;
    }

    /**
     * Whether a lease's holder may still be at work. This JVM knows its own locks, even those that the operating system
     * has dropped, or that were taken through a bind mount.
     */
    private boolean isLive(Lease lease) throws IOException {
        return lock.state().leases.containsValue(lease)
                || lock.isLockedElsewhere(lease.position())
                || (!ProcessTag.isOwn(lease.tag()) && HolderLiveness.mayBeAlive(lease.tag()));
    }

    private List<Lease> liveLeases() throws IOException {
        List<Lease> live = new ArrayList<>();
        for (Lease lease : leaseFile.read()) {
            if (isLive(lease)) {
                live.add(lease);
            }
        }
        return live;
    }

    /** The calling thread's hold on a lease. */
    private final class HeldLease implements Closeable {
        private @Nullable FileLock signOfLife;

        /**
         * Takes the lease. The caller must hold the root lock.
         *
         * @return false if no lease can be recorded, as on a full disk
         */
        boolean begin(List<DiskEntry> files) throws IOException {
            int position = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
            Lease lease = new Lease(ProcessTag.unique(), position, leaseFile.keysOf(files));
            List<Lease> leases = liveLeases();
            leases.add(lease);
            signOfLife = lock.tryLockAt(position);
            if (signOfLife == null || !leaseFile.write(leases)) {
                return false;
            }
            lock.state().leases.put(Thread.currentThread(), lease);
            return true;
        }

        @Override
        public void close() throws IOException {
            Lease lease = ownLease();
            try (FileLock held = signOfLife) {
                if (lease != null) {
                    Interrupts.postpone(() -> lock.run(() -> strikeOut(lease)));
                }
            } finally {
                lock.state().leases.remove(Thread.currentThread());
            }
        }

        private void strikeOut(Lease lease) throws IOException {
            List<Lease> leases = liveLeases();
            boolean wasListed = leases.remove(lease);
            leaseFile.write(leases);
            if (!wasListed) {
                throw HolderLiveness.overtaken();
            }
        }
    }
}
