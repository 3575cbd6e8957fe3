package io.github.resourcestore.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/**
 * Encodes strictly, and hands each write straight to the stream. Back ends buffer for themselves, so the inherited
 * buffer would only delay errors, and let {@code close()} commit after its flush had failed.
 */
final class TextWriter extends BufferedWriter {

    private final StoreOutputStream out;
    private final CharsetEncoder encoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(8192);

    /** The first half of a surrogate pair that awaits its second. Guarded by {@code lock}, as is all mutable state. */
    private String unfinished = "";

    private long position;
    private boolean closed;

    TextWriter(StoreOutputStream out, CharsetEncoder encoder) {
        super(Writer.nullWriter(), 1);
        this.out = out;
        this.encoder = encoder;
    }

    static byte[] encode(String text, Charset charset) throws IOException {
        if (charset.equals(UTF_8) && !hasSurrogate(text)) {
            return text.getBytes(UTF_8);
        }
        CharBuffer chars = CharBuffer.wrap(text);
        try {
            ByteBuffer encoded = charset.newEncoder().encode(chars);
            byte[] content = new byte[encoded.remaining()];
            encoded.get(content);
            return content;
        } catch (CharacterCodingException ex) {
            throw unencodable(chars, chars.position(), charset);
        }
    }

    private static boolean hasSurrogate(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    private static IOException unencodable(CharBuffer rest, long index, Charset charset) {
        int c = Character.codePointAt(rest, 0);
        String remedy = Character.getType(c) == Character.SURROGATE
                ? "It is half of a surrogate pair; the text was probably cut there"
                : "Write it as UTF-8";
        return new IOException(
                "the character U+%04X at index %s cannot be encoded in %s. %s".formatted(c, index, charset, remedy));
    }

    @Override
    public void write(int c) throws IOException {
        write(String.valueOf((char) c), 0, 1);
    }

    @Override
    public void write(char[] chars, int offset, int length) throws IOException {
        write(new String(chars, offset, length), 0, length);
    }

    @Override
    public void write(String text, int offset, int length) throws IOException {
        synchronized (lock) {
            out.checkWritable();
            String piece = text.substring(offset, offset + length);
            push(unfinished.isEmpty() ? piece : unfinished + piece, false);
        }
    }

    private void push(String text, boolean last) throws IOException {
        CharBuffer chars = CharBuffer.wrap(text.toCharArray());
        CoderResult result;
        do {
            result = encoder.encode(chars, bytes, last);
            if (result.isError()) {
                throw out.fail(unencodable(chars, position + chars.position(), encoder.charset()));
            }
            drain();
        } while (result.isOverflow());
        position += chars.position();
        // A surrogate pair may be split between two writes.
        unfinished = chars.toString();
    }

    private void drain() throws IOException {
        int count = bytes.position();
        bytes.clear();
        if (count > 0) {
            out.write(bytes.array(), 0, count);
        }
    }

    @Override
    public void flush() throws IOException {
        synchronized (lock) {
            out.checkWritable();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (!closed) {
                closed = true;
                try (out) {
                    push(unfinished, true);
                    encoder.flush(bytes);
                    drain();
                }
            }
        }
    }
}
