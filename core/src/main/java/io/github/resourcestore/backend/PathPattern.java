package io.github.resourcestore.backend;

import java.nio.file.InvalidPathException;
import java.util.BitSet;
import java.util.List;

/**
 * An Ant-style pattern: {@code ?} is one character, {@code *} any part of a name, and a {@code **} segment any number
 * of names. All else is literal, including the braces that Spring's {@code AntPathMatcher} reads as regular
 * expressions. Matching never takes more than polynomial time, so a pattern may come from a user.
 */
public final class PathPattern {

    private static final String ANY_DEPTH = "**";

    private final StorePath directory;
    private final String prefix;
    private final List<String> segments;

    private PathPattern(StorePath directory, List<String> segments) {
        this.directory = directory;
        this.prefix = directory.prefix();
        this.segments = segments;
    }

    /**
     * Parses a pattern below a directory, whose own name stays literal.
     *
     * @throws InvalidPathException if the path rules refuse the pattern, or it is empty
     */
    public static PathPattern of(StorePath base, String pattern) {
        List<String> names = StorePath.of(pattern).names();
        if (names.isEmpty()) {
            throw new InvalidPathException(pattern, "the pattern is empty; \"**\" matches every file");
        }
        StorePath directory = base;
        int literal = 0;
        while (literal < names.size() - 1
                && firstWildcard(names.get(literal)) == names.get(literal).length()) {
            directory = directory.child(names.get(literal++));
        }
        return new PathPattern(directory, names.subList(literal, names.size()));
    }

    /** Matches every file below a directory. */
    public static PathPattern allBelow(StorePath directory) {
        return new PathPattern(directory, List.of(ANY_DEPTH));
    }

    /** The deepest directory that holds every match. */
    public StorePath directory() {
        return directory;
    }

    /** The text before the first wildcard, with which every match starts. */
    public String literalPrefix() {
        return prefix + segments.get(0).substring(0, firstWildcard(segments.get(0)));
    }

    /** Whether a path matches. The path must be normalized, and relative to the store's root. */
    public boolean matches(String path) {
        return path.startsWith(prefix) && reach(path).get(segments.size());
    }

    /** Whether anything below a directory could match. */
    public boolean mayMatchBelow(String directoryPath) {
        if (directoryPath.isEmpty() || prefix.startsWith(directoryPath + "/")) {
            return true;
        }
        return directoryPath.startsWith(prefix) && reach(directoryPath).previousSetBit(segments.size() - 1) >= 0;
    }

    @Override
    public String toString() {
        return prefix + String.join("/", segments);
    }

    /**
     * Runs the pattern as a state machine over the path's names, and returns the index of each segment that could match
     * next. The index {@code segments.size()} means that the whole pattern has matched.
     */
    private BitSet reach(String path) {
        BitSet positions = new BitSet();
        positions.set(0);
        passAnyDepth(positions);
        for (String name : path.substring(prefix.length()).split("/", -1)) {
            BitSet next = new BitSet();
            for (int i = positions.nextSetBit(0); i >= 0 && i < segments.size(); i = positions.nextSetBit(i + 1)) {
                if (segments.get(i).equals(ANY_DEPTH)) {
                    next.set(i, i + 2);
                } else if (matchesName(segments.get(i), name)) {
                    next.set(i + 1);
                }
            }
            positions = next;
            passAnyDepth(positions);
        }
        return positions;
    }

    /**
     * Adds the position after each {@code **} in the set, since {@code **} may match no name at all. A final {@code **}
     * is the exception: {@code a/**} matches only what lies below {@code a}.
     */
    private void passAnyDepth(BitSet positions) {
        for (int i = 0; i < segments.size() - 1; i++) {
            if (positions.get(i) && segments.get(i).equals(ANY_DEPTH)) {
                positions.set(i + 1);
            }
        }
    }

    private static boolean matchesName(String glob, String name) {
        int g = 0;
        int n = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (n < name.length()) {
            if (g < glob.length() && glob.charAt(g) == '*') {
                afterStar = ++g;
                starEnd = n;
            } else if (g < glob.length() && (glob.charAt(g) == '?' || glob.codePointAt(g) == name.codePointAt(n))) {
                g += Character.charCount(glob.codePointAt(g));
                n += Character.charCount(name.codePointAt(n));
            } else if (afterStar >= 0) {
                starEnd += Character.charCount(name.codePointAt(starEnd));
                n = starEnd;
                g = afterStar;
            } else {
                return false;
            }
        }
        while (g < glob.length() && glob.charAt(g) == '*') {
            g++;
        }
        return g == glob.length();
    }

    private static int firstWildcard(String segment) {
        int i = 0;
        while (i < segment.length() && segment.charAt(i) != '*' && segment.charAt(i) != '?') {
            i++;
        }
        return i;
    }
}
