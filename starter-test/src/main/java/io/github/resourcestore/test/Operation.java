package io.github.resourcestore.test;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.internal.log.LogEntry;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One logical operation, whichever method or however many chunks it took. While its stream is open, its byte count and
 * outcome still change.
 */
public final class Operation {

    /** How an operation ended. */
    public enum Outcome {
        /** It has not ended: its stream is still open. */
        OPEN,
        /** It did what was asked. */
        SUCCEEDED,
        /** The store reported a failure. */
        FAILED,
        /** The change took effect, but an injected fault told the caller that it had failed. */
        FAILED_AFTER_COMMIT,
        /** The write was given up by its caller, and committed nothing. */
        ABORTED
    }

    private final LogEntry entry;

    Operation(LogEntry entry) {
        this.entry = entry;
    }

    /** The kind of operation. */
    public OperationType type() {
        return entry.type();
    }

    /**
     * The normalised path from the store's root, even if the call was made on a scoped view. For a copy or move it is
     * the source, and for {@code list}, {@code find} or {@code deleteAll} the directory.
     */
    public String path() {
        return entry.path();
    }

    /** The target of a copy or a move. */
    public Optional<String> target() {
        return entry.target();
    }

    /** The options of a write, copy or move; empty for a plain replace. */
    public Set<WriteOption> options() {
        return entry.options();
    }

    /** How many bytes were read or written. */
    public long bytes() {
        return entry.bytes();
    }

    /** How it ended. */
    public Outcome outcome() {
        return entry.outcome();
    }

    /** Whether a fault rule or a sweep acted on it. */
    public boolean isFaulted() {
        return entry.isFaulted();
    }

    /** Two instances are equal only if they describe the same call. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Operation operation && entry.equals(operation.entry);
    }

    @Override
    public int hashCode() {
        return entry.hashCode();
    }

    @Override
    public String toString() {
        return entry.toString();
    }
}
