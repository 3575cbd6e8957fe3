package io.github.resourcestore.test;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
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

    private final OperationType type;
    private final String path;
    private final @Nullable String target;
    private final WriteMode mode;
    private final AtomicReference<Outcome> outcome = new AtomicReference<>();

    /** What a {@code find} looked for, or a {@code deleteAll} covered. */
    @Nullable
    PathPattern pattern;

    long bytes;
    long sequence;

    /** Only the reason is kept: a stack for each operation would defeat the limit on memory. */
    private @Nullable String failure;

    @Nullable
    String injected;

    @Nullable
    String caller;

    Operation(OperationType type, StorePath path, @Nullable StorePath target, WriteMode mode) {
        this.type = type;
        this.path = path.toString();
        this.target = target == null ? null : target.toString();
        this.mode = mode;
    }

    /** The kind of operation. */
    public OperationType type() {
        return type;
    }

    /**
     * The tidy path from the store's root, also for a scoped view: the source of a copy or move, and the directory of
     * {@code list}, {@code find} or {@code deleteAll}.
     */
    public String path() {
        return path;
    }

    /** The target of a copy or a move. */
    public Optional<String> target() {
        return Optional.ofNullable(target);
    }

    /** The options of a write, copy or move; empty for a plain replace. */
    public Set<WriteOption> options() {
        return mode.options();
    }

    /** How many bytes were read or written. */
    public long bytes() {
        return bytes;
    }

    /** How it ended. */
    public Outcome outcome() {
        Outcome ended = outcome.get();
        return ended != null ? ended : Outcome.OPEN;
    }

    /** Whether a fault rule or a sweep acted on it. */
    public boolean isFaulted() {
        return injected != null;
    }

    void end(Outcome result, @Nullable Throwable cause) {
        if (outcome.get() == null) {
            setOutcome(result, cause);
        }
    }

    /** A lazy search has succeeded once it has started, until a later step fails. */
    void failLate(Throwable cause) {
        setOutcome(Outcome.FAILED, cause);
    }

    private void setOutcome(Outcome result, @Nullable Throwable cause) {
        failure = cause == null ? null : Visible.clip(reason(cause), 120);
        outcome.setRelease(result);
    }

    /** Whether a logged change is still waiting for the back end's answer. */
    boolean isTakingEffect() {
        return outcome.get() == null && type.changesFiles();
    }

    /** The operation without its result: what must be the same in each run of a sweep. */
    String request() {
        String subject = pattern != null ? pattern.toString() : path;
        return type.verb() + " " + Visible.path(subject) + (target == null ? "" : " to " + Visible.path(target));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(request());
        if (!options().isEmpty()) {
            text.append(' ').append(options());
        }
        if (type == OperationType.READ || type == OperationType.WRITE) {
            text.append(", ").append(Visible.count(bytes, "byte"));
        }
        Outcome result = outcome();
        if (result != Outcome.SUCCEEDED) {
            text.append(": ")
                    .append(
                            result == Outcome.OPEN
                                    ? "STILL OPEN"
                                    : result.name().replace('_', ' '));
        }
        if (failure != null) {
            text.append(" (").append(failure).append(')');
        }
        if (injected != null) {
            text.append(" <- ").append(injected);
        }
        return caller == null ? text.toString() : text + " at " + caller;
    }

    private static String reason(Throwable failure) {
        if (failure instanceof FileSystemException known && known.getReason() != null) {
            return known.getReason();
        }
        return failure instanceof NoSuchFileException
                ? "no such file"
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
