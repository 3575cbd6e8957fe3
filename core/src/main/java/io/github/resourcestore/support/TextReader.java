package io.github.resourcestore.support;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decodes strictly. The text before a malformed byte is delivered, and then the error gives that byte's offset. */
final class TextReader extends Reader {

    private final OperationContext call;
    private final InputStream in;
    private final @Nullable Charset charset;
    private final ByteBuffer bytes = ByteBuffer.allocate(8192).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(8192).limit(0);
    private @Nullable CharsetDecoder decoder;
    private String advice = "Pass the charset that it was saved in";
    private @Nullable IOException postponed;
    private long bufferOffset;
    private boolean endOfBytes;
    private boolean endOfChars;

    /** Creates a reader. If the charset is null, it is detected from the file's first bytes. */
    TextReader(OperationContext call, InputStream in, @Nullable Charset charset) {
        this.call = call;
        this.in = in;
        this.charset = charset;
    }

    static String decode(OperationContext call, byte[] content, @Nullable Charset charset) {
        try {
            TextEncoding encoding = charset != null
                    ? new TextEncoding(charset, 0)
                    : TextEncoding.detect(content, Math.min(content.length, TextEncoding.HEAD_LENGTH));
            String text = new String(
                    content, encoding.markLength(), content.length - encoding.markLength(), encoding.charset());
            // That constructor is fast but lenient. Only where it may have replaced something is a strict pass needed.
            if (text.indexOf('\uFFFD') >= 0) {
                new TextReader(call, new ByteArrayInputStream(content), charset).transferTo(Writer.nullWriter());
            }
            return text;
        } catch (IOException ex) {
            throw call.otherFailure(ex);
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        while (length > 0 && !chars.hasRemaining()) {
            if (endOfChars) {
                return -1;
            }
            try {
                decodeMore(decoder != null ? decoder : start());
            } catch (IOException ex) {
                throw call.checked(call.otherFailure(ex));
            }
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    @Override
    public boolean ready() throws IOException {
        // Count undecoded bytes too, or code that loops on ready() would take the file for empty.
        return chars.hasRemaining() || bytes.hasRemaining() || in.available() > 0;
    }

    private CharsetDecoder start() throws IOException {
        Charset chosen = charset;
        if (chosen == null) {
            try {
                while (!endOfBytes && bytes.limit() < TextEncoding.HEAD_LENGTH) {
                    fill();
                }
            } catch (IOException ex) {
                // Looking ahead must not hide the text that came before the failure.
                postponed = ex;
            }
            int length = Math.min(bytes.limit(), TextEncoding.HEAD_LENGTH);
            TextEncoding encoding = TextEncoding.detect(bytes.array(), length);
            advice = encoding.markLength() == 0
                    ? TextEncoding.guess(bytes.array(), length)
                    : "Its byte-order mark declares that encoding, so it is probably damaged or cut short";
            bytes.position(encoding.markLength());
            chosen = encoding.charset();
        }
        decoder = chosen.newDecoder();
        return decoder;
    }

    private void decodeMore(CharsetDecoder decoding) throws IOException {
        chars.clear();
        CoderResult result = decoding.decode(bytes, chars, endOfBytes);
        if (endOfBytes && result.isUnderflow()) {
            endOfChars = decoding.flush(chars).isUnderflow();
        }
        chars.flip();
        if (chars.hasRemaining()) {
            return;
        }
        if (postponed != null) {
            throw postponed;
        }
        if (result.isError()) {
            throw new IOException("it is not valid %s at byte offset %s (0x%02X). %s"
                    .formatted(
                            decoding.charset(), bufferOffset + bytes.position(), bytes.get(bytes.position()), advice));
        }
        if (!endOfBytes) {
            fill();
        }
    }

    private void fill() throws IOException {
        bufferOffset += bytes.position();
        bytes.compact().flip();
        int count = in.read(bytes.array(), bytes.limit(), bytes.capacity() - bytes.limit());
        endOfBytes = count < 0;
        bytes.limit(bytes.limit() + Math.max(count, 0));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
