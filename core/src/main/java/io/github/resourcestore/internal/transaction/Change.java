package io.github.resourcestore.internal.transaction;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write that a rollback must undo, or a delete that a commit must carry out. */
final class Change {
    private static final String SUPERSEDED = "no file has this version";

    final StoredPath file;
    final boolean isDelete;
    private final boolean replaced;

    /** The version that was written, or that is to be deleted. Its own transaction reads it without the file's lock. */
    volatile String version;

    /** What a write replaced. Null if the path was free. */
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

    /** Ends the change. Nothing is done to the file if a later write to it has been committed. */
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
            // Versions would not show this on S3, where the same content has the same version.
            earlier.forEach(change -> change.version = SUPERSEDED);
        }
    }

    /** Makes the path hold what {@link #before} says, which for a delete is nothing. */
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

    /** Another transaction's change means the file, whichever version a rollback leaves of it. */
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
