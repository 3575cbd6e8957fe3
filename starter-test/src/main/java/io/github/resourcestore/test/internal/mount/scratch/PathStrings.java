package io.github.resourcestore.test.internal.mount.scratch;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works on paths as text. It runs for each file call of the JVM, even while a class is loaded, so it stays plain. */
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

    public static boolean hasDots(String path) {
        for (int dot = path.indexOf('.'); dot > 0; dot = path.indexOf('.', dot + 1)) {
            int end = path.startsWith("..", dot) ? dot + 2 : dot + 1;
            if (path.charAt(dot - 1) == SEPARATOR && (end == path.length() || path.charAt(end) == SEPARATOR)) {
                return true;
            }
        }
        return false;
    }

    /** An absolute path without its {@code .} and {@code ..} segments. */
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

    public static String of(Path path) {
        return tidy(absolute(path.toString()));
    }

    /** Whether a tidy path is a directory or lies below it. */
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
     * What follows the last place at which a path enters a directory and stays, as it is spelt. Null if it never
     * enters.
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
