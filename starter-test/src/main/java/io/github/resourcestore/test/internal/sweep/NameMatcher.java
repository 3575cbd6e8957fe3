package io.github.resourcestore.test.internal.sweep;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Tells which file of the clean run a file of a later run stands for. A name that both clean runs had stands for
 * itself, or for one that differs only in its numbers, since a clock may have moved on. Any other name takes the free
 * one that has the most lasting words in common with it, such as "north" in a dated name. Among equals, files pair up
 * in the order in which they appear.
 */
final class NameMatcher {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    /** A word that more names have tells little, and counting it for each of them would be slow. */
    private static final int MOST_NAMES_WITH_A_WORD = 50;

    private final List<String> names;
    private final Set<String> fixed;
    private final Map<String, List<String>> byWord = new HashMap<>();

    /** The names of the first clean run are in the order in which they appeared. */
    NameMatcher(Collection<String> first, Set<String> second) {
        this.fixed = first.stream().filter(second::contains).collect(Collectors.toSet());
        this.names =
                first.stream().sorted(Comparator.comparing(fixed::contains)).toList();
        Set<String> lasting =
                second.stream().flatMap(name -> wordsOf(name).stream()).collect(Collectors.toSet());
        for (String name : first) {
            wordsOf(name).stream()
                    .filter(lasting::contains)
                    .forEach(word -> byWord.computeIfAbsent(word, key -> new ArrayList<>())
                            .add(name));
        }
        byWord.values().removeIf(having -> having.size() > MOST_NAMES_WITH_A_WORD);
    }

    /**
     * Each word with its place from the start, and again with that from the end, since a generated part may have any
     * number of words.
     */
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

    /** How many words two names have in common. */
    static long likeness(String one, String other) {
        return one.equals(other)
                ? Long.MAX_VALUE
                : wordsOf(one).stream().filter(wordsOf(other)::contains).count();
    }

    /** Whether a name in a later run can be that of a file of the clean run at all. */
    boolean mayStandFor(String name, String clean) {
        return name.equals(clean)
                || (!fixed.contains(name)
                        && (!fixed.contains(clean) || withoutNumbers(name).equals(withoutNumbers(clean))));
    }

    private static String withoutNumbers(String name) {
        return WORD.matcher(name)
                .replaceAll(word -> word.group().chars().anyMatch(Character::isDigit) ? "#" : word.group());
    }

    /** Gives each name of one run the clean run's name for it, or "" if none is left. */
    UnaryOperator<String> forOneRun() {
        Map<String, String> paired = new HashMap<>();
        Map<String, Integer> free = new LinkedHashMap<>();
        names.forEach(name -> free.put(name, free.size()));
        return name -> paired.computeIfAbsent(name, key -> {
            String clean = fixed.contains(name) && free.containsKey(name) ? name : bestFor(name, free);
            free.remove(clean);
            return clean;
        });
    }

    /** The free names have their ranks, and are in that order. */
    private String bestFor(String name, Map<String, Integer> free) {
        Map<String, Integer> common = new HashMap<>();
        wordsOf(name)
                .forEach(word ->
                        byWord.getOrDefault(word, List.of()).forEach(clean -> common.merge(clean, 1, Integer::sum)));
        Comparator<String> mostInCommon = Comparator.comparing(clean -> -common.getOrDefault(clean, 0));
        return common.keySet().stream()
                .filter(clean -> free.containsKey(clean) && mayStandFor(name, clean))
                .min(mostInCommon.thenComparing(clean -> free.getOrDefault(clean, 0)))
                .or(() -> free.keySet().stream()
                        .filter(clean -> mayStandFor(name, clean))
                        .findFirst())
                .orElse("");
    }
}
