package io.github.resourcestore.test.internal.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.opentest4j.AssertionFailedError;

/** Shows how two contents differ, in a few lines however large they are. */
public final class ContentDiff {

    private static final int LINES_COMPARED = 200;
    private static final int LINES_SHOWN = 20;
    private static final int LINE_WIDTH = 120;
    private static final int CONTEXT_LINES = 2;

    /** IDEs and reports copy the compared values whole, so large ones are cut down to the part that differs. */
    private static final int LARGEST_VALUE = 64 * 1024;

    private ContentDiff() {}

    public static void requireSameText(String heading, String expected, String actual) {
        if (!expected.equals(actual)) {
            int at = firstDifference(expected, actual);
            throw new AssertionFailedError(
                    heading + "\n" + text(expected, actual), around(expected, at), around(actual, at));
        }
    }

    public static void requireSameBytes(String heading, byte[] expected, byte[] actual) {
        int at = Arrays.mismatch(expected, actual);
        if (at >= 0) {
            throw new AssertionFailedError(
                    heading + "\n" + binary(expected, actual), hex(expected, at, 256), hex(actual, at, 256));
        }
    }

    /** Describes how two contents differ: as a line diff if both are UTF-8 text, otherwise as bytes. */
    public static String of(byte[] expected, byte[] actual) {
        String expectedText = new String(expected, UTF_8);
        String actualText = new String(actual, UTF_8);
        return isText(expectedText) && isText(actualText) ? text(expectedText, actualText) : binary(expected, actual);
    }

    private static boolean isText(String decoded) {
        return decoded.indexOf('\uFFFD') < 0 && decoded.indexOf('\0') < 0;
    }

    static String binary(byte[] expected, byte[] actual) {
        int at = Arrays.mismatch(expected, actual);
        return "The first difference is at byte offset " + at + ":\n  expected ("
                + Visible.count(expected.length, "byte") + "): " + hex(expected, at, 8) + "\n  actual ("
                + Visible.count(actual.length, "byte") + "): " + hex(actual, at, 8);
    }

    private static String hex(byte[] bytes, int at, int radius) {
        HexFormat hex = HexFormat.ofDelimiter(" ").withUpperCase();
        int from = Math.max(0, at - radius);
        int to = (int) Math.min(bytes.length, at + 1L + radius);
        String focus = at < bytes.length
                ? " [" + hex.toHexDigits(bytes[at]) + "] " + hex.formatHex(bytes, at + 1, to)
                : " [end]";
        return ((from > 0 ? "... " : "") + hex.formatHex(bytes, from, at) + focus + (to < bytes.length ? " ..." : ""))
                .strip();
    }

    static String text(String expected, String actual) {
        int at = firstDifference(expected, actual);
        int lineStart = expected.lastIndexOf('\n', at - 1) + 1;
        int start = lineStart;
        int context = 0;
        while (start > 0 && context < CONTEXT_LINES) {
            start = expected.lastIndexOf('\n', start - 2) + 1;
            context++;
        }
        long line = 1 + expected.chars().limit(lineStart).filter(c -> c == '\n').count();
        List<String> rows = rows(lines(expected, start), lines(actual, start), at - lineStart, context);
        return "The first difference is in line " + line + ", column " + (at - lineStart + 1)
                + " (- expected, + actual):" + Visible.list(rows, LINES_SHOWN) + hint(expected, actual);
    }

    private static List<String> rows(List<String> expected, List<String> actual, int column, int firstChanged) {
        List<String> rows = new ArrayList<>();
        int shownUpTo = 0;
        for (AbstractDelta<String> delta : DiffUtils.diff(expected, actual).getDeltas()) {
            int position = delta.getSource().getPosition();
            // Only the first lines are compared. A difference at that cut-off may not be one in the whole texts.
            if (!rows.isEmpty() && position + delta.getSource().size() >= LINES_COMPARED && position > shownUpTo) {
                break;
            }
            int contextStart = Math.max(shownUpTo, position - CONTEXT_LINES);
            if (contextStart > shownUpTo) {
                rows.add("  ...");
            }
            expected.subList(contextStart, position).forEach(same -> rows.add("  " + show(same, 0)));
            int focus = position == firstChanged ? column : 0;
            addSide(rows, "- ", delta.getSource().getLines(), focus);
            addSide(rows, "+ ", delta.getTarget().getLines(), focus);
            shownUpTo = position + delta.getSource().size();
        }
        return rows;
    }

    /** Adds the removed or the added lines of one change, but only a few, so that a long change shows both sides. */
    private static void addSide(List<String> rows, String sign, List<String> lines, int focus) {
        int shown = Math.min(lines.size(), LINES_SHOWN / 3);
        for (int i = 0; i < shown; i++) {
            rows.add(sign + show(lines.get(i), i == 0 ? focus : 0));
        }
        if (shown < lines.size()) {
            rows.add(sign + "...");
        }
    }

    private static String show(String line, int focus) {
        int from = line.length() <= LINE_WIDTH ? 0 : Math.min(line.length(), Math.max(0, focus - LINE_WIDTH / 2));
        int to = Math.min(line.length(), from + LINE_WIDTH);
        String shown = Visible.text(line.substring(from, to));
        // Spell out a space at the very end, which would be invisible. Before a line end, the \n shows it.
        return (from > 0 ? "..." : "") + (to < line.length() ? shown + "..." : shown.replaceFirst(" $", "\\\\u0020"));
    }

    /** Splits off the lines to compare, keeping their line ends so that those are compared too. */
    private static List<String> lines(String text, int start) {
        List<String> lines = new ArrayList<>();
        for (int from = start; from < text.length() && lines.size() < LINES_COMPARED; ) {
            int end = text.indexOf('\n', from);
            int to = end < 0 ? text.length() : end + 1;
            lines.add(text.substring(from, to));
            from = to;
        }
        return lines;
    }

    private static String hint(String expected, String actual) {
        if (actual.isEmpty()) {
            return "\nThe file is empty. Was a writer around the stream left unflushed?";
        }
        return withLineFeeds(expected).equals(withLineFeeds(actual))
                ? "\nOnly the line ends differ. hasContentIgnoringLineEnds accepts that."
                : "";
    }

    public static String withLineFeeds(String text) {
        return text.replace("\r\n", "\n").replace('\r', '\n');
    }

    private static int firstDifference(String left, String right) {
        int i = 0;
        while (i < left.length() && i < right.length() && left.charAt(i) == right.charAt(i)) {
            i++;
        }
        return i;
    }

    /** Cuts a large text down to the part around an index. */
    static String around(String text, int at) {
        if (text.length() <= LARGEST_VALUE) {
            return text;
        }
        int from = Math.max(0, at - LARGEST_VALUE / 2);
        return text.substring(from, Math.min(text.length(), from + LARGEST_VALUE));
    }
}
