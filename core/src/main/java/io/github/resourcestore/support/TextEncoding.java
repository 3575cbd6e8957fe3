package io.github.resourcestore.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the first bytes of a file say about its encoding. */
record TextEncoding(Charset charset, int markLength) {

    /** How many bytes are examined. It is fixed, so that the verdict does not depend on how a stream is chunked. */
    static final int HEAD_LENGTH = 256;

    private static final TextEncoding UNMARKED = new TextEncoding(UTF_8, 0);

    /** Honours a byte-order mark, and refuses UTF-16 or UTF-32 without one, which would often pass as UTF-8. */
    static TextEncoding detect(byte[] head, int length) throws IOException {
        if (startsWith(head, length, 0xEF, 0xBB, 0xBF)) {
            return new TextEncoding(UTF_8, 3);
        }
        if (startsWith(head, length, 0xFF, 0xFE, 0, 0)) {
            return new TextEncoding(Charset.forName("UTF-32LE"), 4);
        }
        if (startsWith(head, length, 0, 0, 0xFE, 0xFF)) {
            return new TextEncoding(Charset.forName("UTF-32BE"), 4);
        }
        if (startsWith(head, length, 0xFF, 0xFE)) {
            return new TextEncoding(UTF_16LE, 2);
        }
        if (startsWith(head, length, 0xFE, 0xFF)) {
            return new TextEncoding(UTF_16BE, 2);
        }
        String wide = wideEncoding(head, length);
        if (wide != null) {
            throw new IOException(
                    "from byte offset 0 it looks like " + wide + " without a byte-order mark. " + remedy(wide));
        }
        return UNMARKED;
    }

    /** Returns advice for an error message, with a guess at the encoding of an unmarked file that is not UTF-8. */
    static String guess(byte[] head, int length) {
        for (int i = 0; i < length; i++) {
            if (head[i] == 0) {
                return "It is probably binary, or UTF-16 without a byte-order mark. Read it as bytes, or pass its charset";
            }
        }
        return "It is probably in a legacy code page such as windows-1252. " + remedy("windows-1252");
    }

    private static String remedy(String charset) {
        return "Save it as UTF-8, or read it with Charset.forName(\"" + charset + "\")";
    }

    /**
     * Returns the name of the UTF-16 or UTF-32 encoding that the bytes look like, or null. In UTF-16, every other byte
     * of an alphabetic script is a control byte: 0 for Latin, 4 for Cyrillic and so on. Text with an occasional NUL has
     * no such pattern.
     */
    private static @Nullable String wideEncoding(byte[] head, int length) {
        if (length % 2 != 0) {
            return null;
        }
        int[] controls = new int[4];
        int zeros = 0;
        for (int i = 0; i < length; i++) {
            zeros += head[i] == 0 ? 1 : 0;
            if (head[i] >= 0
                    && head[i] < 0x10
                    && head[i] != '\n'
                    && head[i] != '\r'
                    && (head[i] != '\t' || zeros > 0)) {
                controls[i % 4]++;
            }
        }
        int units = length / 4;
        if (length % 4 == 0 && 2 * controls[1] > units && 2 * controls[2] > units && controls[0] != controls[3]) {
            return controls[3] > controls[0] ? "UTF-32LE" : "UTF-32BE";
        }
        int even = controls[0] + controls[2];
        int odd = controls[1] + controls[3];
        if (4 * Math.max(even, odd) > length && Math.max(even, odd) > 2 * Math.min(even, odd)) {
            return odd > even ? "UTF-16LE" : "UTF-16BE";
        }
        return null;
    }

    private static boolean startsWith(byte[] head, int length, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= length || head[i] != (byte) mark[i]) {
                return false;
            }
        }
        return true;
    }
}
