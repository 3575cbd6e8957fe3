package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import java.nio.file.InvalidPathException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/**
 * The ways in which the author of a negative assertion may have meant its path. A path in the syntax of Spring's
 * locations or of a shell would match nothing as written, and the assertion would pass whatever happened.
 *
 * @param store the store that a {@code store://name/} prefix names
 * @param patterns the text as written, and then its other readings
 */
public record PathInterpretations(Optional<String> store, List<String> patterns) {

    private static final Pattern STORE = Pattern.compile("(?is)store:(?://([^/]+))?(.*)");
    private static final Pattern LOCATION =
            Pattern.compile("(?is)(?:(?:file|memory|classpath\\*?):|[a-z][a-z0-9+.-]+://)(.*)");
    private static final Pattern CHOICE = Pattern.compile("\\{([^{}]*,[^{}]*)}");
    private static final Pattern RANGES = Pattern.compile("\\[(?:\\p{Alnum}-\\p{Alnum})+]");
    private static final Pattern DOUBLE_STAR_IN_NAME = Pattern.compile("(?<=[^/*])\\*\\*|\\*\\*(?=[^/*])");
    private static final int MOST = 10_000;

    public static PathInterpretations of(String text) {
        TestPaths.parsePattern(text);
        Matcher named = STORE.matcher(text.strip());
        boolean prefixed = named.matches();
        Set<String> found = new LinkedHashSet<>(List.of(text));
        Deque<String> pending = new ArrayDeque<>(List.of(prefixed ? everythingIfEmpty(named.group(2)) : text.strip()));
        Set<String> seen = new HashSet<>();
        while (!pending.isEmpty()) {
            String reading = pending.remove();
            if (seen.add(reading)) {
                Assert.isTrue(seen.size() <= MOST, () -> Visible.path(text) + " has too many alternatives. Use * or ?");
                pending.addAll(others(reading));
                if (isUsable(reading)) {
                    found.add(reading);
                }
            }
        }
        return new PathInterpretations(Optional.ofNullable(prefixed ? named.group(1) : null), List.copyOf(found));
    }

    private static String everythingIfEmpty(String path) {
        return path.matches("/*") ? "**" : path;
    }

    /** Returns the readings that result from rewriting one piece of foreign syntax. The caller repeats this on each. */
    private static List<String> others(String text) {
        Matcher location = LOCATION.matcher(text);
        if (location.matches()) {
            // The store's root may end at any name in the location, so try each suffix.
            List<String> names = List.of(location.group(1).split("/", -1));
            return IntStream.range(0, names.size())
                    .mapToObj(i -> String.join("/", names.subList(i, names.size())))
                    .toList();
        }
        if (text.startsWith("glob:") || text.startsWith("regex:") || text.contains("\\.")) {
            String plain = text.replaceFirst("^(glob|regex):", "");
            return List.of(text.startsWith("glob:") ? plain : fromRegex(plain));
        }
        Matcher choice = CHOICE.matcher(text);
        if (choice.find()) {
            return replaced(
                    text, choice, Stream.of(choice.group(1).split(",", -1)).map(String::strip));
        }
        Matcher ranges = RANGES.matcher(text);
        if (ranges.find()) {
            String ends = ranges.group().replaceAll("[\\[\\]-]", "");
            return replaced(
                    text,
                    ranges,
                    IntStream.range(0, ends.length() / 2)
                            .flatMap(i -> IntStream.rangeClosed(ends.charAt(2 * i), ends.charAt(2 * i + 1)))
                            .mapToObj(Character::toString));
        }
        Matcher stars = DOUBLE_STAR_IN_NAME.matcher(text);
        if (stars.find()) {
            return replaced(text, stars, Stream.of("*", "*/**/*"));
        }
        return text.matches("[^,]*\\.\\w+(, *[^,]*\\.\\w+)+") ? List.of(text.split(", *", -1)) : List.of();
    }

    private static String fromRegex(String regex) {
        return regex.replaceAll("^\\^|\\$$", "")
                .replaceAll("(?<!\\\\)\\.[*+]", "**")
                .replaceAll("(\\\\[dw]|\\[[^]]*])[*+]", "*")
                .replace("\\.", ".");
    }

    private static List<String> replaced(String text, Matcher part, Stream<String> alternatives) {
        return alternatives
                .map(other -> text.substring(0, part.start()) + other + text.substring(part.end()))
                .toList();
    }

    private static boolean isUsable(String pattern) {
        try {
            PathPattern.of(StorePath.ROOT, pattern);
            return true;
        } catch (InvalidPathException ex) {
            return false;
        }
    }

    /** Quotes the path as the test gave it, and adds the reading that matched if that differs. */
    public String describe(String pattern) {
        String given = patterns.get(0);
        return Visible.path(given) + (pattern.equals(given) ? "" : ", read as " + Visible.path(pattern));
    }
}
