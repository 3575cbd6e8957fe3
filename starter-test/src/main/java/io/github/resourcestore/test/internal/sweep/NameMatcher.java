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
 * Pairs the files of a later run with those of the first clean run, since generated names change from run to run.
 *
 * <ul>
 *   <li>A name that both clean runs had is <em>fixed</em>. It pairs with itself, or with a name that differs only in
 *       its numbers, since a clock may have moved on.
 *   <li>Any other name pairs with the unpaired name that shares the most <em>lasting</em> words with it: words that
 *       both clean runs had, such as "north" in a dated name.
 *   <li>Among equals, files pair up in the order in which they appear.
 * </ul>
 */
final class NameMatcher {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    /** A word that is in more names than this is ignored: it tells little, and counting it for each would be slow. */
    private static final int MOST_NAMES_WITH_A_WORD = 50;

    private final List<String> names;
    private final Set<String> fixed;
    private final Map<String, List<String>> byWord = new HashMap<>();

    /**
     * Creates a matcher for the operations of one kind.
     *
     * @param first the names in the first clean run, in the order in which they appeared
     * @param second the names in the second clean run
     */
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
     * Returns each word of a name twice: tagged with its position from the start, and with that from the end. Both are
     * needed because a generated part may have any number of words.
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

    /** Scores how many words two names have at the same positions. Equal names score highest. */
    static long likeness(String one, String other) {
        return one.equals(other)
                ? Long.MAX_VALUE
                : wordsOf(one).stream().filter(wordsOf(other)::contains).count();
    }

    /** Whether a name in a later run is allowed to pair with a name of the clean run. */
    boolean mayStandFor(String name, String clean) {
        return name.equals(clean)
                || (!fixed.contains(name)
                        && (!fixed.contains(clean) || withoutNumbers(name).equals(withoutNumbers(clean))));
    }

    private static String withoutNumbers(String name) {
        return WORD.matcher(name)
                .replaceAll(word -> word.group().chars().anyMatch(Character::isDigit) ? "#" : word.group());
    }

    /** Returns a function that maps each name of one run to its name in the clean run, or to "" if none is left. */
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

    /**
     * Returns the unpaired clean name that fits a name best, or "" if none does.
     *
     * @param free the unpaired names with their ranks, in the order of those ranks
     */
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
