package io.github.resourcestore.sample;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** One entry of the index. The counts are of the text, however it is encoded; the hash is of the bytes as saved. */
record Document(String path, long lines, long words, String sha256) {

    private static final Pattern WORD = Pattern.compile("\\S+", Pattern.UNICODE_CHARACTER_CLASS);

    static Document of(String path, String text, byte[] bytes) {
        try {
            String sha256 = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
            return new Document(
                    path, text.lines().count(), WORD.matcher(text).results().count(), sha256);
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException("Every JVM has SHA-256", ex);
        }
    }
}
