package io.github.resourcestore.test.internal.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds, among many patterns, the few whose literal start fits a path. It is thread-safe. */
public final class PrefixIndex<T> {

    /** The items in the order added. It and the two indexes below are guarded by {@code this}. */
    private final List<T> items = new ArrayList<>();

    private final Map<String, List<Integer>> byPrefix = new HashMap<>();
    private final BitSet lengths = new BitSet();

    public synchronized void add(String prefix, T item) {
        byPrefix.computeIfAbsent(prefix, key -> new ArrayList<>()).add(items.size());
        lengths.set(prefix.length());
        items.add(item);
    }

    /** Returns all items, in the order in which they were added. */
    public synchronized List<T> all() {
        return List.copyOf(items);
    }

    /** Returns the items whose prefix starts one of the paths, in the order in which they were added. */
    public synchronized List<T> candidates(List<String> paths) {
        Set<Integer> found = new TreeSet<>();
        for (String path : paths) {
            lengths.stream()
                    .takeWhile(length -> length <= path.length())
                    .forEach(length -> found.addAll(byPrefix.getOrDefault(path.substring(0, length), List.of())));
        }
        return found.stream().map(items::get).toList();
    }
}
