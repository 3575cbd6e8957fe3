package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The operation that an assertion expects, behind an {@code ExpectedOperation}.
 *
 * @param options the exact options that it must have, or null for any
 * @param failed whether it must have failed or been aborted, and not succeeded
 * @param patterns null if the paths are literal
 */
public record Expectation(
        OperationType type,
        String path,
        Optional<String> target,
        @Nullable Set<WriteOption> options,
        boolean failed,
        @Nullable Patterns patterns) {

    public Expectation(
            OperationType type,
            String path,
            Optional<String> target,
            @Nullable Set<WriteOption> options,
            boolean failed) {
        this(type, path, target, options, failed, null);
    }

    public Expectation with(Set<WriteOption> exactly) {
        return new Expectation(type, path, target, exactly, failed, patterns);
    }

    public Expectation failing() {
        return new Expectation(type, path, target, options, true, patterns);
    }

    public Expectation asPattern() {
        return new Expectation(
                type, path, target, options, failed, new Patterns(matcherOf(path), matcherOf(target.orElse(""))));
    }

    private static Predicate<String> matcherOf(String pattern) {
        return TestPaths.hasWildcard(pattern) ? TestPaths.parsePattern(pattern)::matches : pattern::equals;
    }

    /** Whether this matches nothing in the log as a literal path, but would match as a pattern. */
    boolean missesAsALiteral(List<LogEntry> log) {
        return patterns == null
                && TestPaths.hasWildcard(path + target.orElse(""))
                && log.stream().noneMatch(this::matches)
                && log.stream().anyMatch(asPattern()::matches);
    }

    boolean matches(LogEntry operation) {
        boolean outcomeFits = switch (operation.outcome()) {
            case SUCCEEDED -> !failed;
            case OPEN -> !failed && type == OperationType.READ;
            case FAILED, FAILED_AFTER_COMMIT, ABORTED -> failed;
        };
        return outcomeFits
                && operation.type() == type
                && (patterns == null
                        ? operation.path().equals(path) && operation.target().equals(target)
                        : patterns.path.test(operation.path())
                                && patterns.target.test(operation.target().orElse("")))
                && (options == null || options.equals(operation.options()));
    }

    @Override
    public String toString() {
        String mode = options == null ? "" : " " + (options.isEmpty() ? "[no options]" : options);
        return (failed ? "failed " : "") + LogEntry.verb(type) + " " + Visible.path(path)
                + target.map(to -> " to " + Visible.path(to)).orElse("") + mode
                + (patterns == null ? "" : " (as a pattern)");
    }

    /** What the path and the target must match. */
    public record Patterns(Predicate<String> path, Predicate<String> target) {}
}
