package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.backend.LoggingBackend;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The changes of one transaction, in all stores. A stream may be closed on another thread, so it is thread-safe. */
final class Journal {
    private static final Log logger = LogFactory.getLog(Journal.class);

    /**
     * Guards {@code entries}, {@code savepoints}, {@code extendable} and changes to {@code ended}. It is taken before a
     * file's lock. It is not a monitor, which would pin a virtual thread for a whole transfer.
     */
    private final ReentrantLock lock = new ReentrantLock();

    private final List<Entry> entries = new ArrayList<>();
    private final Map<StorageBackend, NavigableMap<String, Change>> latest = new ConcurrentHashMap<>();
    private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>();
    private final Map<PendingWrite, StoredPath> openWrites = new ConcurrentHashMap<>();
    private final KeptContents contents = new KeptContents();

    /**
     * The writes since the last savepoint. A further write to the same file reuses the change, and keeps no second
     * copy.
     */
    private Set<Change> extendable = new HashSet<>();

    private volatile boolean ended;

    /** The version of a file that this transaction has deleted, if it has not written the path since. */
    @Nullable
    String deletedVersion(StorageBackend backend, String path) {
        Change last = latestIn(backend).get(path);
        return last != null && last.isDelete ? last.version : null;
    }

    boolean hasChangesBelow(StorageBackend backend, String prefix) {
        String first = latestIn(backend).ceilingKey(prefix);
        return first != null && first.startsWith(prefix);
    }

    private NavigableMap<String, Change> latestIn(StorageBackend backend) {
        return latest.computeIfAbsent(backend, key -> new ConcurrentSkipListMap<>());
    }

    void delete(StoredPath file, String version) throws IOException {
        Change change = Change.delete(file, version);
        OpenChanges.withLock(file, open -> open.add(change));
        locked(() -> add(change));
        if (file.backend() instanceof LoggingBackend log) {
            log.deleteDeferred(file.path());
        }
    }

    /**
     * Runs the step that makes a write visible, and records how to undo it.
     *
     * @param length the number of bytes that are written
     */
    ResourceInfo write(StoredPath file, WriteMode mode, long length, IoSupplier<ResourceInfo> step) throws IOException {
        lock.lock();
        try {
            if (ended) {
                throw new IOException("the transaction in which the stream was opened has ended");
            }
            return OpenChanges.withLock(file, open -> write(file, open, mode, length, step));
        } finally {
            lock.unlock();
        }
    }

    private ResourceInfo write(
            StoredPath file, List<Change> open, WriteMode mode, long length, IoSupplier<ResourceInfo> step)
            throws IOException {
        ResourceInfo old = mode.createsNew() ? null : file.look();
        Change own = open.isEmpty() ? null : open.get(open.size() - 1);
        boolean again = own != null && old != null && extendable.contains(own) && own.version.equals(old.version());
        KeptFile before = old == null || again ? null : KeptFile.of(file, old, contents);
        String version = null;
        try {
            ResourceInfo written = step.get();
            version = written.version();
            return written;
        } catch (IOException ex) {
            if (old != null && !(ex instanceof FileAlreadyExistsException)) {
                version = landedVersion(file, old, length + (mode.appends() ? old.size() : 0));
            }
            throw ex;
        } finally {
            if (version == null) {
                if (before != null) {
                    before.content().release();
                }
            } else if (again && own != null) {
                own.version = version;
            } else {
                Change change = Change.write(file, version, before);
                open.add(change);
                extendable.add(change);
                add(change);
            }
        }
    }

    /**
     * Returns the file's new version if a failed write seems to have taken effect, and otherwise null. That happens
     * when a reply is lost, and a rollback must then still restore the old file.
     */
    private static @Nullable String landedVersion(StoredPath file, ResourceInfo old, long size) {
        try {
            ResourceInfo now = file.look();
            return now != null && now.size() == size && !now.version().equals(old.version()) ? now.version() : null;
        } catch (IOException | UncheckedIOException ex) {
            logger.warn("A failed write may have replaced " + file + ", and a rollback will not undo that", ex);
            return null;
        }
    }

    private void add(Change change) {
        entries.add(new Entry(
                change, latestIn(change.file.backend()).put(change.file.path().toString(), change)));
    }

    /** Whether a commit would delete a file, or drop the old content of one that was replaced. */
    boolean discardsContentAtCommit() {
        lock.lock();
        try {
            return entries.stream().anyMatch(entry -> entry.change.discardsContent());
        } finally {
            lock.unlock();
        }
    }

    void opened(PendingWrite write, StoredPath file) {
        openWrites.put(write, file);
    }

    void closed(PendingWrite write) {
        openWrites.remove(write);
    }

    void requireNoOpenWrite() {
        for (StoredPath file : openWrites.values()) {
            throw new ResourceStoreException(
                    "Cannot commit the transaction: the stream that writes " + file
                            + " is still open, so its file does not exist yet. Close it inside the transaction, or open it on the plain store");
        }
    }

    void savepoint(Object savepoint) {
        locked(() -> {
            savepoints.put(savepoint, entries.size());
            extendable = new HashSet<>();
        });
    }

    /** Undoes the changes made since a savepoint. An unknown savepoint predates the first change, so all are undone. */
    void rollBackTo(Object savepoint) {
        locked(() -> {
            List<Entry> undone =
                    entries.subList(Math.min(savepoints.getOrDefault(savepoint, 0), entries.size()), entries.size());
            end(undone, Outcome.ROLLED_BACK);
            for (int i = undone.size() - 1; i >= 0; i--) {
                Entry entry = undone.get(i);
                StoredPath file = entry.change.file;
                latestIn(file.backend()).compute(file.path().toString(), (path, last) -> entry.previous);
            }
            undone.clear();
            extendable = new HashSet<>();
        });
    }

    void end(Outcome outcome) {
        locked(() -> ended = true);
        if (outcome.cause != null && !entries.isEmpty()) {
            String verdict = outcome.isRollback()
                    ? "The database rolled back a transaction that Spring reports as committed, so its files are"
                            + " rolled back too. "
                    : "It is not known whether a transaction was committed, so no file is deleted or put back. ";
            String files = entries.stream()
                    .map(entry -> entry.change.file.toString())
                    .distinct()
                    .collect(Collectors.joining(", "));
            logger.warn(verdict + outcome.cause + ". The files are " + files);
        }
        try {
            end(entries, outcome);
        } finally {
            contents.release();
        }
    }

    private void locked(Runnable step) {
        lock.lock();
        try {
            step.run();
        } finally {
            lock.unlock();
        }
    }

    boolean hasEnded() {
        return ended;
    }

    /**
     * Applies the outcome to each change, newest first for a rollback. The interrupt flag is cleared meanwhile: an
     * interrupt, which may have caused the rollback, would make each step fail.
     */
    private static void end(List<Entry> entries, Outcome outcome) {
        boolean interrupted = false;
        for (int i = 0; i < entries.size(); i++) {
            Change change = entries.get(outcome.isRollback() ? entries.size() - 1 - i : i).change;
            interrupted |= Thread.interrupted();
            try {
                change.end(outcome);
            } catch (IOException | RuntimeException ex) {
                logger.warn(
                        change.isDelete
                                ? "Could not delete " + change.file + " after its transaction was committed"
                                : "Could not undo the write to " + change.file
                                        + " after its transaction was rolled back",
                        ex);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * A change, and the previous change to the same file, which becomes the latest again on a rollback to a savepoint.
     */
    private record Entry(Change change, @Nullable Change previous) {}
}
