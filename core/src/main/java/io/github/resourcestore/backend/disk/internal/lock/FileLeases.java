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
 * Gives an action sole use of some files: under the root lock, or for a long copy under a lease, which holds up only
 * those who need them.
 */
public final class FileLeases {
    /** A copy of more than this is worth the cost of a lease. */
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
     * Runs a change that copies so many bytes. A few are copied under the root lock. Many are copied under a lease, if
     * one can be recorded or this thread has one; the action must then take the root lock itself to change a name.
     */
    public <T> T exclusively(IoSupplier<List<DiskEntry>> files, long bytes, IoSupplier<T> action) throws IOException {
        if (bytes <= LARGE || lock.isHeld()) {
            return whenFree(Purpose.CHANGE, files, action);
        }
        if (ownLease() != null) {
            return action.get();
        }
        // Giving up the root lock can fail after the lease was taken.
        try (Closeable open = lock.keepFileOpen();
                HeldLease lease = new HeldLease()) {
            IoSupplier<Optional<T>> unlessLeased =
                    () -> lease.begin(files.get()) ? Optional.empty() : Optional.of(action.get());
            Optional<T> underLock = whenFree(Purpose.CHANGE, files, unlessLeased);
            return underLock.isPresent() ? underLock.get() : action.get();
        }
    }

    /** Whether this thread has the root lock, or a lease on this very file. A path can come to lead to another. */
    public boolean protects(DiskEntry file) throws IOException {
        Lease own = ownLease();
        return lock.isHeld() || (own != null && own.keys().containsAll(leaseFile.keysOf(List.of(file))));
    }

    /**
     * Warns readers until the result is closed. A crash leaves the warning, which only slows them down until the next
     * append.
     */
    public Closeable announceAppend() throws IOException {
        lock.hold(Purpose.CHANGE, leaseFile::create);
        return () -> Interrupts.postpone(() -> lock.run(() -> leaseFile.write(liveLeases())));
    }

    /** A size that is the same before and after this says false was not taken in mid-append. It needs no lock. */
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
                // If its holder lives after all, the missing line tells it.
                if (purpose != Purpose.READ) {
                    leaseFile.write(liveLeases());
                }
            }
        }
        return true;
    }

    /** The JVM knows its own locks, even those that the system has dropped or that came through a bind mount. */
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

        /** Under the root lock. False where no lease can be recorded, as on a full disk. */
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
