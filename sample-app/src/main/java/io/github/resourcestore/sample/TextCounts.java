package io.github.resourcestore.sample;

import java.io.IOException;
import java.io.Reader;

/** The lines and words of a text, counted as it streams by. */
record TextCounts(long lines, long words) {

    static TextCounts of(Reader text) throws IOException {
        long lines = 0;
        long words = 0;
        char previous = '\n';
        char[] buffer = new char[8192];
        for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
            for (int i = 0; i < count; i++) {
                char c = buffer[i];
                if (previous == '\n' || (previous == '\r' && c != '\n')) {
                    lines++;
                }
                if (isSpace(previous) && !isSpace(c)) {
                    words++;
                }
                previous = c;
            }
        }
        return new TextCounts(lines, words);
    }

    /** Unicode's White_Space. */
    private static boolean isSpace(char c) {
        return (c >= '\t' && c <= '\r') || c == 0x85 || Character.isSpaceChar(c);
    }
}
