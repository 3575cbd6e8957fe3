package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Indexes the entries of a log by path, so that an assertion on one file does not scan the whole log. */
final class PathIndex {

    private final List<LogEntry> all = new ArrayList<>();
    private final Map<String, List<LogEntry>> bySubject = new HashMap<>();
    private final NavigableMap<String, List<LogEntry>> changes = new TreeMap<>();

    /** Adds an entry. Entries must be added in the log's order, because look-ups use a binary search. */
    void add(LogEntry entry) {
        all.add(entry);
        bySubject.computeIfAbsent(entry.path(), path -> new ArrayList<>()).add(entry);
        if (LogEntry.changesFiles(entry.type())) {
            Stream.concat(Stream.of(entry.path()), entry.target().stream())
                    .forEach(path -> changes.computeIfAbsent(path, key -> new ArrayList<>())
                            .add(entry));
        }
    }

    Optional<LogEntry> firstAfter(long place, Expectation expected) {
        List<LogEntry> entries = expected.patterns() != null ? all : bySubject.getOrDefault(expected.path(), List.of());
        int low = 0;
        for (int high = entries.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (entries.get(middle).place() <= place) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return entries.subList(low, entries.size()).stream()
                .filter(expected::matches)
                .findFirst();
    }

    /** Returns the changes to paths that a pattern could match, to paths below those, and to the directories above. */
    List<LogEntry> changesNear(PathPattern pattern) {
        String start = pattern.literalPrefix();
        List<LogEntry> near = new ArrayList<>();
        TestPaths.directoriesAbove(start).forEach(directory -> near.addAll(changes.getOrDefault(directory, List.of())));
        near.addAll(changes.getOrDefault(start, List.of()));
        String prefix = start.equals(pattern.toString()) ? start + "/" : start;
        for (Map.Entry<String, List<LogEntry>> path : changes.tailMap(prefix).entrySet()) {
            if (!path.getKey().startsWith(prefix)) {
                break;
            }
            near.addAll(path.getValue());
        }
        return near;
    }
}
