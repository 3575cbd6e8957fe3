package io.github.resourcestore.internal.transaction;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A write that a rollback must undo, or a delete that a commit must carry out. The mutable fields are guarded by the
 * file's lock in {@link OpenChanges}.
 */
final class Change {
    private static final String SUPERSEDED = "no file has this version";

    final StoredPath file;
    final boolean isDelete;
    private final boolean replaced;

    /** The version that was written, or that is to be deleted. Its own transaction reads it without the file's lock. */
    volatile String version;

    /** The file that a write replaced; null if the path was free. */
    private @Nullable KeptFile before;

    private Change(StoredPath file, boolean isDelete, String version, @Nullable KeptFile before) {
        this.file = file;
        this.isDelete = isDelete;
        this.replaced = before != null;
        this.version = version;
        this.before = before;
    }

    static Change write(StoredPath file, String version, @Nullable KeptFile before) {
        return new Change(file, false, version, before);
    }

    static Change delete(StoredPath file, String version) {
        return new Change(file, true, version, null);
    }

    /** Whether a commit makes content vanish for good: that of a deleted file, or of a replaced one. */
    boolean discardsContent() {
        return isDelete || replaced;
    }

    /**
     * Applies the transaction's outcome: undoes a write on rollback, or carries out a delete on commit. The file is
     * left alone if a later write to it has been committed.
     */
    void end(Outcome outcome) throws IOException {
        OpenChanges.withLock(file, open -> {
            int place = open.indexOf(this);
            try {
                open.remove(place);
                end(outcome, open.subList(0, place), open.subList(place, open.size()));
                return this;
            } finally {
                replaceBefore(null);
            }
        });
    }

    private void end(Outcome outcome, List<Change> earlier, List<Change> later) throws IOException {
        if (isDelete ? outcome == Outcome.COMMITTED : outcome.isRollback()) {
            revert(earlier, later);
        } else if (!isDelete) {
            // This write stays, so earlier changes must leave the file alone. Comparing versions would not ensure that
            // on S3, where equal content has an equal version.
            earlier.forEach(change -> change.version = SUPERSEDED);
        }
    }

    /**
     * Restores {@link #before}, or deletes the file if that is null, as it always is for a delete.
     *
     * @param earlier the open changes to the same file that were made before this one
     * @param later those that were made after it
     */
    private void revert(List<Change> earlier, List<Change> later) throws IOException {
        Change next =
                later.stream().filter(change -> !change.isDelete).findFirst().orElse(null);
        KeptFile kept = before;
        if (next != null) {
            // The path has been written since. If that write is undone, it must not bring this version back.
            if (next.before != null && next.before.version().equals(version)) {
                next.replaceBefore(before);
                before = null;
                if (kept != null) {
                    repoint(later.subList(0, later.indexOf(next)), version, kept.version());
                }
            }
            return;
        }
        if (!file.hasVersion(version)) {
            return;
        }
        if (kept == null) {
            file.backend().delete(file.path());
            return;
        }
        kept.restore(file, version).ifPresent(restored -> {
            repoint(earlier, kept.version(), restored);
            repoint(later, version, restored);
        });
    }

    /**
     * Updates the changes that expect version {@code from} to expect {@code to}. They concern the same file, whichever
     * version a rollback leaves it with.
     */
    private static void repoint(List<Change> changes, String from, String to) {
        changes.stream().filter(change -> change.version.equals(from)).forEach(change -> change.version = to);
    }

    private void replaceBefore(@Nullable KeptFile other) {
        if (before != null) {
            before.content().release();
        }
        before = other;
    }
}
