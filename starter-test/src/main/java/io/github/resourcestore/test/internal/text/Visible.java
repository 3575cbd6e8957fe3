package io.github.resourcestore.test.internal.text;

import java.io.File;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Renders paths and content for messages, so that nothing that differs looks the same. */
public final class Visible {

    private Visible() {}

    public static String path(String path) {
        return "'" + text(path) + "'";
    }

    /** Quotes a path of this machine, without escaping a backslash that is the separator. */
    public static String realPath(String path) {
        return path(path.replace(File.separatorChar, '/')).replace('/', File.separatorChar);
    }

    /** Spells out line ends, tabs, marks, odd spaces, combining accents and other characters that do not show. */
    public static String text(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints()
                .forEach(c -> shown.append(
                        switch (c) {
                            case '\n' -> "\\n";
                            case '\r' -> "\\r";
                            case '\t' -> "\\t";
                            case '\\' -> "\\\\";
                            default -> isInvisible(c) ? "\\u%04X".formatted(c) : Character.toString(c);
                        }));
        return shown.toString();
    }

    private static boolean isInvisible(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.NON_SPACING_MARK,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            case Character.SPACE_SEPARATOR -> c != ' ';
            default -> false;
        };
    }

    public static String clip(String text, int most) {
        return text.length() <= most ? text : text.substring(0, most) + "...";
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** An indented list of the first few items, each on its own line. */
    public static String list(Collection<String> items, int most) {
        String shown = items.stream().limit(most).map(item -> "\n  " + item).collect(Collectors.joining());
        return items.size() <= most
                ? shown
                : shown + String.format(Locale.ROOT, "\n  ... and %,d more", items.size() - most);
    }

    /** Returns a heading and a list of the first few paths, or {@code ""} if there are none. */
    public static String paths(String heading, Collection<String> paths) {
        return paths.isEmpty()
                ? ""
                : "\n" + heading + list(paths.stream().map(Visible::path).toList(), 10);
    }
}
