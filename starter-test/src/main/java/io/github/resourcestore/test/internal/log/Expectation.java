package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an operation must be like.
 *
 * @param options null for any
 */
public record Expectation(
        OperationType type,
        String path,
        Optional<String> target,
        @Nullable Set<WriteOption> options,
        boolean failed) {

    public Expectation with(Set<WriteOption> exactly) {
        return new Expectation(type, path, target, exactly, failed);
    }

    public Expectation failing() {
        return new Expectation(type, path, target, options, true);
    }

    boolean matches(LogEntry operation) {
        boolean outcomeFits = switch (operation.outcome()) {
            case SUCCEEDED -> !failed;
            case OPEN -> !failed && type == OperationType.READ;
            case FAILED, FAILED_AFTER_COMMIT, ABORTED -> failed;
        };
        return outcomeFits
                && operation.type() == type
                && operation.path().equals(path)
                && operation.target().equals(target)
                && (options == null || options.equals(operation.options()));
    }

    @Override
    public String toString() {
        String mode = options == null ? "" : " " + (options.isEmpty() ? "[no options]" : options);
        return (failed ? "failed " : "") + LogEntry.verb(type) + " " + Visible.path(path)
                + target.map(to -> " to " + Visible.path(to)).orElse("") + mode;
    }
}
