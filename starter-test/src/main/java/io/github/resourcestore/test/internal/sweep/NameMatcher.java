package io.github.resourcestore.test.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Tells which file of the clean run a file of a later run stands for. A name that the clean run had stands for itself. Any other takes the
 * free name that has the most words in common with it, such as "north" in a dated name. Among equals, files pair up in the order in which
 * they appear, and names that were seen to change come first.
 */
final class NameMatcher {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    /** A word that more names have tells little, and counting it for each of them would be slow. */
    private static final int MOST_NAMES_WITH_A_WORD = 50;

    private final Map<String, Integer> files = new HashMap<>();
    private final Map<String, List<Integer>> byWord = new HashMap<>();
    private final List<Integer> order;

    /** The names are in the order in which they appeared. */
    NameMatcher(List<String> names, Set<String> seenAgain) {
        for (String name : names) {
            int file = files.size();
            files.put(name, file);
            wordsOf(name)
                    .forEach(word -> byWord.computeIfAbsent(word, key -> new ArrayList<>())
                            .add(file));
        }
        byWord.values().removeIf(having -> having.size() > MOST_NAMES_WITH_A_WORD);
        order = names.stream()
                .sorted(Comparator.comparing(seenAgain::contains))
                .map(files::get)
                .toList();
    }

    /** Each word with its place from the start, and again with that from the end, since a generated part may have any number of words. */
    private static List<String> wordsOf(String name) {
        List<String> words =
                WORD.matcher(name).results().map(MatchResult::group).toList();
        List<String> placed = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            placed.add(i + " " + words.get(i));
            placed.add((i - words.size()) + " " + words.get(i));
        }
        return placed;
    }

    private Map<Integer, Integer> commonWords(String name) {
        Map<Integer, Integer> counts = new HashMap<>();
        for (String word : wordsOf(name)) {
            byWord.getOrDefault(word, List.of()).forEach(file -> counts.merge(file, 1, Integer::sum));
        }
        return counts;
    }

    boolean knows(String name) {
        return files.containsKey(name);
    }

    /** How many words two names have in common. */
    static long likeness(String one, String other) {
        return one.equals(other)
                ? Long.MAX_VALUE
                : wordsOf(one).stream().filter(wordsOf(other)::contains).count();
    }

    /** Gives each name of one run its file, or -1 if none is left. */
    ToIntFunction<String> forOneRun() {
        Map<String, Integer> paired = new HashMap<>();
        Map<Integer, Integer> free = new LinkedHashMap<>();
        order.forEach(file -> free.put(file, free.size()));
        return name -> paired.computeIfAbsent(name, key -> {
            int file =
                    free.containsKey(files.get(name)) ? files.getOrDefault(name, -1) : bestOf(free, commonWords(name));
            free.remove(file);
            return file;
        });
    }

    /** The free files have their ranks, and are in that order. */
    private static int bestOf(Map<Integer, Integer> free, Map<Integer, Integer> counts) {
        Comparator<Integer> likeness = Comparator.comparing(file -> -counts.getOrDefault(file, 0));
        return counts.keySet().stream()
                .filter(free::containsKey)
                .min(likeness.thenComparing(file -> free.getOrDefault(file, 0)))
                .or(() -> free.keySet().stream().findFirst())
                .orElse(-1);
    }
}
