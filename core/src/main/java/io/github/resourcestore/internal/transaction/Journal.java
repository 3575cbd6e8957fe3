package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.transaction.Change.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The changes of one transaction, in all stores. A stream may be closed on another thread, so it is synchronized. */
final class Journal {
    private static final Log logger = LogFactory.getLog(Journal.class);

    private final List<Change> changes = new ArrayList<>();
    private final Map<StorageBackend, NavigableMap<String, Change>> latest = new HashMap<>();
    private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>();
    private final IdentityHashMap<PendingWrite, StoredPath> openWrites = new IdentityHashMap<>();
    private final Spool spool = new Spool();

    /** The changes since the last savepoint. One of these can stand for a further write to its file. */
    private final Set<Change> extendable = new HashSet<>();

    private boolean ended;

    /** The version of a file that this transaction has deleted, if it has not written the path since. */
    synchronized @Nullable String deletedVersion(StorageBackend backend, String path) {
        Change last = latestIn(backend).get(path);
        return last != null && last.isDelete ? last.version : null;
    }

    synchronized boolean hasChangesBelow(StorageBackend backend, String prefix) {
        String first = latestIn(backend).ceilingKey(prefix);
        return first != null && first.startsWith(prefix);
    }

    private NavigableMap<String, Change> latestIn(StorageBackend backend) {
        return latest.computeIfAbsent(backend, key -> new TreeMap<>());
    }

    synchronized void delete(StoredPath file, String version) throws IOException {
        Change change = Change.delete(file, version);
        OpenChanges.withLock(file, open -> open.add(change));
        add(change);
    }

    /**
     * Takes the step that makes a write visible, and notes how to undo it.
     *
     * @param length of the new content
     */
    synchronized ResourceInfo write(StoredPath file, WriteMode mode, long length, IoSupplier<ResourceInfo> step)
            throws IOException {
        if (ended) {
            throw new IOException("the transaction in which the stream was opened has ended");
        }
        return OpenChanges.withLock(file, open -> {
            ResourceInfo old = mode.createsNew() ? null : file.look();
            Change own = open.isEmpty() ? null : open.get(open.size() - 1);
            boolean again = own != null && old != null && extendable.contains(own) && own.version.equals(old.version());
            KeptFile before = old == null || again ? null : KeptFile.of(file, old, spool);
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
        });
    }

    /** A write can fail after it has taken effect, as when a reply is lost. The old file must then be put back all the same. */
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
        changes.add(change);
        latestIn(change.file.backend()).put(change.file.path().toString(), change);
    }

    synchronized void opened(PendingWrite write, StoredPath file) {
        openWrites.put(write, file);
    }

    synchronized void closed(PendingWrite write) {
        openWrites.remove(write);
    }

    synchronized void requireNoOpenWrite() {
        for (StoredPath file : openWrites.values()) {
            throw new ResourceStoreException(
                    "Cannot commit the transaction: the stream that writes " + file
                            + " is still open, so its file does not exist yet. Close it inside the transaction, or open it on the plain store");
        }
    }

    synchronized void savepoint(Object savepoint) {
        savepoints.put(savepoint, changes.size());
        extendable.clear();
    }

    /** An unknown savepoint is older than the first change. */
    synchronized void rollBackTo(Object savepoint) {
        List<Change> undone =
                changes.subList(Math.min(savepoints.getOrDefault(savepoint, 0), changes.size()), changes.size());
        end(undone, Outcome.ROLLED_BACK);
        undone.clear();
        extendable.clear();
        latest.clear();
        changes.forEach(
                change -> latestIn(change.file.backend()).put(change.file.path().toString(), change));
    }

    synchronized void end(Outcome outcome) {
        ended = true;
        if (outcome == Outcome.UNKNOWN && !changes.isEmpty()) {
            logger.warn(
                    "It is not known whether a transaction was committed, so no file is deleted or put back. It changed "
                            + changes.stream()
                                    .map(change -> change.file.toString())
                                    .distinct()
                                    .collect(Collectors.joining(", ")));
        }
        try {
            end(changes, outcome);
        } finally {
            spool.release();
        }
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    /** An interrupt, which may have caused the rollback, would make each step fail. */
    private static void end(List<Change> changes, Outcome outcome) {
        boolean interrupted = false;
        for (int i = 0; i < changes.size(); i++) {
            Change change = changes.get(outcome == Outcome.ROLLED_BACK ? changes.size() - 1 - i : i);
            interrupted |= Thread.interrupted();
            try {
                change.end(outcome);
            } catch (IOException | RuntimeException ex) {
                logger.error(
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
}
