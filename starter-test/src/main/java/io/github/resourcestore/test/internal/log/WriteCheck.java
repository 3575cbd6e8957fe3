package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.internal.text.PathInterpretations;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Comparator;
import java.util.List;

/** Looks for attempts to change a path that matches a pattern, or lies below one that does. */
public final class WriteCheck {

    private final PathPattern paths;
    private final PathPattern below;

    private WriteCheck(String pattern) {
        this.paths = TestPaths.parsePattern(pattern);
        this.below = TestPaths.parsePattern(pattern + "/**");
    }

    public static void requireNone(PathInterpretations readings, OperationLog log) {
        for (String pattern : readings.patterns()) {
            List<String> writes = new WriteCheck(pattern).findIn(log);
            if (!writes.isEmpty()) {
                throw new AssertionError("Expected no writes to " + readings.describe(pattern) + ", but found:"
                        + Visible.list(writes, 10));
            }
        }
    }

    private List<String> findIn(OperationLog log) {
        List<String> logged = log.changesNear(paths).stream()
                .filter(this::changesAMatch)
                .distinct()
                .sorted(Comparator.comparingLong(LogEntry::place))
                .map(LogEntry::toString)
                .toList();
        return !logged.isEmpty()
                ? logged
                : log.deferredDeletes().stream()
                        .filter(this::covers)
                        .map(path -> "delete " + Visible.path(path) + ", in a transaction that has not committed")
                        .toList();
    }

    private boolean changesAMatch(LogEntry entry) {
        return switch (entry.type()) {
            case READ, STAT, LIST -> false;
            case WRITE -> covers(entry.path());
            case DELETE -> covers(entry.path()) || (entry.pattern().isPresent() && paths.mayMatchBelow(entry.path()));
            case COPY -> entry.target().filter(this::covers).isPresent();
            case MOVE ->
                covers(entry.path()) || entry.target().filter(this::covers).isPresent();
        };
    }

    private boolean covers(String path) {
        return paths.matches(path) || below.matches(path);
    }
}
