package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Comparator;
import java.util.List;

/** Looks for attempts to change a path that matches a pattern, or lies below one that does. */
public final class WriteCheck {

    private final String pattern;
    private final PathPattern paths;
    private final PathPattern below;

    public WriteCheck(String pattern) {
        this.pattern = pattern;
        this.paths = TestPaths.parsePattern(pattern);
        this.below = TestPaths.parsePattern(pattern + "/**");
    }

    public void requireNone(OperationLog log) {
        List<String> writes = log.changesNear(paths).stream()
                .filter(this::changesAMatch)
                .distinct()
                .sorted(Comparator.comparingLong(LogEntry::place))
                .map(LogEntry::toString)
                .toList();
        if (!writes.isEmpty()) {
            throw new AssertionError(
                    "Expected no writes to " + Visible.path(pattern) + ", but found:" + Visible.list(writes, 10));
        }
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
