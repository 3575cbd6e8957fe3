package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One logical operation. While its stream is open, its byte count and outcome still change. */
public final class LogEntry {

    private final OperationType type;
    private final String path;
    private final @Nullable String target;
    private final WriteMode mode;
    private final @Nullable PathPattern pattern;
    private final AtomicReference<Outcome> outcome = new AtomicReference<>();
    private long bytes;
    /** Its position in the order of all stores' operations, from 1; 0 until it is logged. */
    private long sequence;

    /** Why it failed. Only the text is kept: a stack trace for each operation would defeat the limit on memory. */
    private @Nullable String failure;

    /** The label of the last fault that fired on it, if any. */
    private @Nullable String injected;

    private @Nullable String caller;
    private boolean plain;

    private LogEntry(
            OperationType type,
            StorePath path,
            @Nullable StorePath target,
            WriteMode mode,
            @Nullable PathPattern pattern) {
        this.type = type;
        this.path = path.toString();
        this.target = target == null ? null : target.toString();
        this.mode = mode;
        this.pattern = pattern;
    }

    public static LogEntry of(OperationType type, StorePath path) {
        return of(type, path, null, WriteMode.REPLACE);
    }

    public static LogEntry of(OperationType type, StorePath path, @Nullable StorePath target, WriteMode mode) {
        return new LogEntry(type, path, target, mode, null);
    }

    /** Creates the entry for a {@code find} or a {@code deleteAll}. Its path is the pattern's directory. */
    public static LogEntry of(OperationType type, PathPattern pattern) {
        return new LogEntry(type, pattern.directory(), null, WriteMode.REPLACE, pattern);
    }

    public static boolean changesFiles(OperationType type) {
        return type != OperationType.READ && type != OperationType.STAT && type != OperationType.LIST;
    }

    static String verb(OperationType type) {
        return type.name().toLowerCase(Locale.ROOT);
    }

    public OperationType type() {
        return type;
    }

    public String path() {
        return path;
    }

    public Optional<String> target() {
        return Optional.ofNullable(target);
    }

    /** What a {@code find} looked for, or a {@code deleteAll} covered. */
    public Optional<PathPattern> pattern() {
        return Optional.ofNullable(pattern);
    }

    public Set<WriteOption> options() {
        return mode.options();
    }

    public long bytes() {
        return bytes;
    }

    public Outcome outcome() {
        Outcome ended = outcome.get();
        return ended != null ? ended : Outcome.OPEN;
    }

    public boolean isFaulted() {
        return injected != null;
    }

    /** Whether it has been given its position in the log's order. A write gets that only when it ends. */
    boolean isPlaced() {
        return sequence != 0;
    }

    /** Returns its position among the operations of all stores. One that has no position yet sorts last. */
    long place() {
        return isPlaced() ? sequence : Long.MAX_VALUE;
    }

    void placeAt(long next) {
        sequence = next;
    }

    public void count(long moreBytes) {
        bytes += moreBytes;
    }

    public void noteFault(String label) {
        injected = label;
    }

    public void notePlain() {
        plain = true;
    }

    /** Whether it came from the plain file API through a mount, where a write takes effect as it goes. */
    public boolean isPlain() {
        return plain;
    }

    public void noteCaller(String line) {
        caller = line;
    }

    /** Sets the outcome, unless the operation already has one. */
    public void end(Outcome result, @Nullable Throwable cause) {
        if (outcome.get() == null) {
            setOutcome(result, cause);
        }
    }

    /** Changes the outcome to failed. A lazy search is logged as succeeded when it starts, but can fail later. */
    public void failLate(Throwable cause) {
        setOutcome(Outcome.FAILED, cause);
    }

    private void setOutcome(Outcome result, @Nullable Throwable cause) {
        failure = cause == null ? null : Visible.clip(reason(cause), 120);
        outcome.setRelease(result);
    }

    /** Whether a logged change is still waiting for the back end's answer. */
    boolean isTakingEffect() {
        return outcome.get() == null && changesFiles(type);
    }

    /** Describes the operation without its result, such as {@code write 'a.txt'}. */
    public String request() {
        String subject = pattern != null ? pattern.toString() : path;
        return verb(type) + " " + Visible.path(subject) + (target == null ? "" : " to " + Visible.path(target));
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
