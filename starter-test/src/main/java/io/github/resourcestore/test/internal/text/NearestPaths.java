package io.github.resourcestore.test.internal.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.springframework.util.StringUtils;

/** Suggests what a wrong path was meant to be. */
public final class NearestPaths {

    private static final int SUGGESTIONS = 3;
    private static final int COMPARED_LENGTH = 80;

    private NearestPaths() {}

    /** Returns the few items whose paths are most similar to the wanted one, at most one for each path. */
    public static <T> List<T> of(String wanted, Collection<T> items, Function<T, String> pathOf) {
        Map<String, T> byPath = new LinkedHashMap<>();
        items.forEach(item -> byPath.putIfAbsent(pathOf.apply(item), item));
        String folded = fold(wanted);
        return byPath.entrySet().stream()
                .map(entry -> Map.entry(score(folded, fold(entry.getKey())), entry.getValue()))
                .sorted(Map.Entry.comparingByKey())
                .limit(SUGGESTIONS)
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Returns a key that is equal for paths that differ only in case or Unicode form. */
    public static String fold(String path) {
        return Normalizer.normalize(path, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    /**
     * Returns the edit distance, but at most 1 for the right name in the wrong directory, which is as near as a typo.
     */
    private static int score(String wanted, String candidate) {
        int distance = distance(tail(wanted), tail(candidate));
        return Objects.equals(StringUtils.getFilename(wanted), StringUtils.getFilename(candidate))
                ? Math.min(distance, 1)
                : distance;
    }

    private static String tail(String path) {
        return path.substring(Math.max(0, path.length() - COMPARED_LENGTH));
    }

    /** Returns the Levenshtein distance. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()];
    }
}
