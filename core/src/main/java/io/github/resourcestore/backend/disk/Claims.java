package io.github.resourcestore.backend.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Lets a long copy go on without the root's lock. It claims its files instead, and only those who need them wait. A claim
 * also locks one byte of the lock file, which shows that its holder lives, and shuts out a process on 0.1.0.
 */
final class Claims {
    /** A copy of more than this is worth the cost of a claim. */
    static final long LARGE = 1 << 20;

    private final RootLock lock;
    private final Marker marker;

    /** When each claim was first seen without its lock. */
    private final Map<String, Long> unlockedSince = new HashMap<>();

    Claims(RootLock lock, Marker marker) {
        this.lock = lock;
        this.marker = marker;
    }

    /**
     * Spares readers the lock. A size that is the same before and after this says false was not taken in mid-append. A
     * marker left by a crash only sends readers the slow way, until the next append removes it.
     */
    boolean mayBeAppending() {
        return marker.exists();
    }

    /** Runs a look at a file while no append to it is half done. It needs no permission to write. */
    <T> T betweenAppends(DiskEntry entry, RootLock.Guarded<T> look) throws IOException {
        return lock.looking(() -> {
            requireUnclaimed(entry);
            return look.run();
        });
    }

    /** Marks an append that runs under the lock. Under a claim, the marker is there already. */
    Closeable markAppend() throws IOException {
        if (!lock.isHeld()) {
            return () -> {};
        }
        boolean created = marker.create();
        return () -> marker.write(created ? List.of() : live());
    }

    void requireUnclaimed(DiskEntry entry) throws IOException {
        if (entry.isFile()) {
            requireUnclaimed(entry.file(), Objects.requireNonNull(entry.attributes()));
        }
    }

    /** Under the lock, before anything is changed. If another has claimed the file, the locked action starts again later. */
    void requireUnclaimed(Path file, BasicFileAttributes attributes) throws IOException {
        for (Marker.Line line : marker.read()) {
            if (!isMine(line) && !Collections.disjoint(line.keys(), marker.keysOf(file, attributes))) {
                if (isLive(line)) {
                    throw new RootLock.TryLater();
                }
                // If its holder lives after all, the missing line tells it.
                if (lock.mayChange()) {
                    marker.write(live());
                }
            }
        }
    }

    /** Under the lock: whether this thread may go on with the file once it has given the lock up. */
    boolean hasClaimed(DiskEntry entry) throws IOException {
        if (!lock.shared().claims.containsValue(Thread.currentThread())) {
            return false;
        }
        List<String> keys = marker.keysOf(entry.file(), Objects.requireNonNull(entry.attributes()));
        return marker.read().stream()
                .anyMatch(line -> isMine(line) && line.keys().containsAll(keys));
    }

    private boolean isMine(Marker.Line line) {
        return Thread.currentThread().equals(lock.shared().claims.get(line.tag()));
    }

    /** A holder that lives can have lost its lock, as {@link HolderLink} explains. */
    private boolean isLive(Marker.Line line) throws IOException {
        if (lock.shared().claims.containsKey(line.tag()) || lock.isLockedElsewhere(line.position())) {
            return true;
        }
        // The JVM knows its own locks, even those that the system has dropped or that came through another mount.
        if (ProcessTag.isOwn(line.tag())) {
            return false;
        }
        if (unlockedSince.size() > 1000) {
            unlockedSince.clear();
        }
        long since = unlockedSince.computeIfAbsent(line.tag(), tag -> System.nanoTime());
        return !ProcessTag.isKnownDead(line.tag()) && System.nanoTime() - since <= HolderLink.PATIENCE;
    }

    private List<Marker.Line> live() throws IOException {
        List<Marker.Line> live = new ArrayList<>();
        for (Marker.Line line : marker.read()) {
            if (isLive(line)) {
                live.add(line);
            }
        }
        return live;
    }

    /**
     * Runs an action with a claim on those of the files that exist, or without one where none can be recorded. They are
     * claimed all at once, and a thread has one claim at most, so two cannot wait for each other.
     */
    <T> T claiming(RootLock.Guarded<List<DiskEntry>> files, RootLock.Guarded<T> action) throws IOException {
        if (lock.isHeld()) {
            return action.run();
        }
        // Giving up the lock can fail after the claim was taken.
        AtomicReference<Closeable> taken = new AtomicReference<>(() -> {});
        try (Closeable open = lock.keepOpen();
                Closeable claim = () -> Objects.requireNonNull(taken.get()).close()) {
            lock.holding(() -> taken.getAndSet(take(files.run())));
            return action.run();
        }
    }

    private Closeable take(List<DiskEntry> entries) throws IOException {
        Map<String, Thread> own = lock.shared().claims;
        List<String> keys = new ArrayList<>();
        for (DiskEntry entry : entries) {
            if (entry.isFile()) {
                requireUnclaimed(entry);
                keys.addAll(marker.keysOf(entry.file(), Objects.requireNonNull(entry.attributes())));
            }
        }
        List<Marker.Line> lines = live();
        Marker.Line line =
                new Marker.Line(ProcessTag.unique(), ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE), keys);
        FileLock held =
                keys.isEmpty() || own.containsValue(Thread.currentThread()) ? null : lock.tryLockAt(line.position());
        if (held == null) {
            return () -> {};
        }
        lines.add(line);
        if (!marker.write(lines)) {
            held.release();
            return () -> {};
        }
        own.put(line.tag(), Thread.currentThread());
        return () -> release(line, held);
    }

    private void release(Marker.Line line, FileLock held) throws IOException {
        try (held) {
            boolean kept = lock.holdingUninterruptibly(() -> {
                boolean listed = marker.read().contains(line);
                lock.shared().claims.remove(line.tag());
                marker.write(live());
                return listed;
            });
            if (!kept) {
                throw HolderLink.overtaken();
            }
        } finally {
            lock.inTurn(() -> lock.shared().claims.remove(line.tag()));
        }
    }
}
