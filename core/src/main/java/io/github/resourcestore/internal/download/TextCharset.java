package io.github.resourcestore.internal.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.internal.MetadataRules;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Adds {@code charset=UTF-8} to a text's media type. Without a charset, a browser would assume a legacy one, and garble
 * accents.
 */
public final class TextCharset {
    private static final int CHUNK = 8 * 1024;

    /**
     * Text that is ASCII for this many bytes is declared UTF-8 without reading further, which is right for ASCII too.
     */
    private static final int FURTHEST_LOOK = 1 << 20;

    private static final Pattern WITHOUT_A_CHARSET = Pattern.compile("(?i)text/(?!.*charset=).*");

    private TextCharset() {}

    /**
     * Inspects the start of a whole file, if it is text that the browser will show and its type names no charset.
     *
     * @param headers looks up a response header by name
     * @param newType receives the type with a charset, if the text needs one
     * @return the complete content, to be read in place of the given stream
     */
    public static InputStream declare(
            InputStream in, Function<String, @Nullable String> headers, Consumer<String> newType) {
        String type = String.valueOf(headers.apply(MetadataRules.CONTENT_TYPE));
        String disposition = String.valueOf(headers.apply(MetadataRules.CONTENT_DISPOSITION));
        if (!WITHOUT_A_CHARSET.matcher(type).matches()
                || disposition.toLowerCase(Locale.ROOT).startsWith("attachment")
                || headers.apply(MetadataRules.CONTENT_ENCODING) != null) {
            return in;
        }
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        InputStream rest = in;
        try {
            if (needsUtf8(in, start)) {
                newType.accept(type + ";charset=UTF-8");
            }
        } catch (IOException ex) {
            rest = failing(in, ex);
        }
        return new SequenceInputStream(new ByteArrayInputStream(start.toByteArray()), rest);
    }

    private static boolean needsUtf8(InputStream in, ByteArrayOutputStream start) throws IOException {
        byte[] chunk = new byte[CHUNK];
        int firstOutsideAscii = -1;
        boolean ended = false;
        while (!ended && start.size() < (firstOutsideAscii < 0 ? FURTHEST_LOOK : firstOutsideAscii + CHUNK)) {
            int count = in.read(chunk);
            ended = count < 0;
            for (int i = 0; i < count && firstOutsideAscii < 0; i++) {
                firstOutsideAscii = chunk[i] < 0 ? start.size() + i : -1;
            }
            start.write(chunk, 0, Math.max(count, 0));
        }
        if (firstOutsideAscii < 0) {
            return !ended;
        }
        ByteBuffer sample = ByteBuffer.wrap(start.toByteArray()).position(firstOutsideAscii);
        return !UTF_8.newDecoder()
                .decode(sample, CharBuffer.allocate(sample.remaining()), ended)
                .isError();
    }

    /**
     * Returns a stream that throws the failure, so that the reader meets it at the position where it happened, as it
     * would without the look-ahead.
     */
    private static InputStream failing(InputStream source, IOException failure) {
        return new FilterInputStream(source) {
            @Override
            public int read() throws IOException {
                throw failure;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                throw failure;
            }
        };
    }
}
