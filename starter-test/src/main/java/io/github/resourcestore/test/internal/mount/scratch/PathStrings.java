package io.github.resourcestore.test.internal.mount.scratch;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works on paths as strings. This runs for each file call of the JVM, even during class loading, so it keeps to loops
 * and string methods, without lambdas or streams.
 */
public final class PathStrings {

    public static final char SEPARATOR = File.separatorChar;
    static final String WORKING_DIRECTORY = Path.of("").toAbsolutePath().toString();

    public static final boolean WINDOWS = SEPARATOR == '\\';

    private PathStrings() {}

    public static String absolute(String path) {
        if (WINDOWS) {
            return new File(withoutLongPathPrefix(path)).getAbsolutePath();
        }
        if (path.startsWith("/")) {
            return path;
        }
        return path.isEmpty() ? WORKING_DIRECTORY : join(WORKING_DIRECTORY, path);
    }

    private static String withoutLongPathPrefix(String path) {
        if (path.regionMatches(true, 0, "\\\\?\\UNC\\", 0, 8)) {
            return "\\".concat(path.substring(7));
        }
        return (path.startsWith("\\\\?\\") || path.startsWith("\\\\.\\")) && path.startsWith(":", 5)
                ? path.substring(4)
                : path;
    }

    private static String join(String directory, String name) {
        return directory.charAt(directory.length() - 1) == SEPARATOR
                ? directory.concat(name)
                : directory + SEPARATOR + name;
    }

    /** Returns whether an absolute path has a {@code .} or {@code ..} segment. */
    public static boolean hasDots(String path) {
        for (int dot = path.indexOf('.'); dot > 0; dot = path.indexOf('.', dot + 1)) {
            int end = path.startsWith("..", dot) ? dot + 2 : dot + 1;
            if (path.charAt(dot - 1) == SEPARATOR && (end == path.length() || path.charAt(end) == SEPARATOR)) {
                return true;
            }
        }
        return false;
    }

    /** Resolves the {@code .} and {@code ..} segments of an absolute path, without looking at the disk. */
    public static String tidy(String path) {
        if (!hasDots(path)) {
            return path;
        }
        int root = WINDOWS && path.startsWith("\\\\") ? 1 : path.indexOf(SEPARATOR);
        StringBuilder tidy = new StringBuilder().append(path, 0, root);
        for (String name : path.substring(root + 1).split(WINDOWS ? "\\\\" : "/", -1)) {
            if (name.equals("..")) {
                tidy.setLength(Math.max(root, tidy.lastIndexOf(File.separator)));
            } else if (!name.equals(".") && !name.isEmpty()) {
                tidy.append(SEPARATOR).append(name);
            }
        }
        return tidy.length() == root ? tidy.append(SEPARATOR).toString() : tidy.toString();
    }

    /** Returns a path as an absolute, tidy string. */
    public static String of(Path path) {
        return tidy(absolute(path.toString()));
    }

    /** Returns whether a tidy path is the given directory or lies below it. Case is ignored on Windows. */
    public static boolean isWithin(String path, String directory) {
        return isWithin(path, directory, WINDOWS);
    }

    public static boolean isWithin(String path, String directory, boolean ignoringCase) {
        int end = directory.length();
        return path.length() >= end
                && (path.length() == end || path.charAt(end) == SEPARATOR || directory.charAt(end - 1) == SEPARATOR)
                && (ignoringCase ? path.regionMatches(true, 0, directory, 0, end) : path.startsWith(directory));
    }

    public static boolean isWithinAny(String path, List<String> directories) {
        for (String directory : directories) {
            if (isWithin(path, directory)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the rest of a path, as it is spelt, after the last point at which it enters a directory. With {@code ..}
     * segments, a path can enter more than once. Returns null if it never enters.
     */
    public static @Nullable String after(String path, String directory) {
        int entered = -1;
        boolean inside = false;
        for (int end = path.indexOf(SEPARATOR) + 1; end <= path.length(); end++) {
            if (end == path.length() || path.charAt(end) == SEPARATOR) {
                boolean now = isWithin(tidy(path.substring(0, end)), directory);
                entered = now && !inside ? end : entered;
                inside = now;
            }
        }
        return entered < 0 ? null : path.substring(entered);
    }
}
