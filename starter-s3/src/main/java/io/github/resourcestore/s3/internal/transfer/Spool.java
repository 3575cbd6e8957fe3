package io.github.resourcestore.s3.internal.transfer;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StreamUtils;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;

/** Content that may have to be sent more than once: in memory while it is small, then in a temporary file. */
public final class Spool implements AutoCloseable {

    private static final int MOST_IN_MEMORY = 1 << 20;

    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private @Nullable FileChannel file;
    private long size;

    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (tail.size() == MOST_IN_MEMORY) {
                if (file == null) {
                    file = FileChannel.open(
                            Files.createTempFile("resource-store-", null), READ, WRITE, DELETE_ON_CLOSE);
                }
                tail.writeTo(Channels.newOutputStream(file));
                tail.reset();
            }
            int count = Math.min(length - done, MOST_IN_MEMORY - tail.size());
            tail.write(bytes, offset + done, count);
            done += count;
        }
        size += length;
    }

    public long size() {
        return size;
    }

    /** The content from its start. An earlier stream is useless from then on. */
    public InputStream open() {
        InputStream end = new ByteArrayInputStream(tail.toByteArray());
        try {
            return file == null
                    ? end
                    : new SequenceInputStream(StreamUtils.nonClosing(Channels.newInputStream(file.position(0))), end);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** A body that can be sent again on a retry, and makes no copy, unlike {@code RequestBody.fromBytes}. */
    public static RequestBody body(ContentStreamProvider content, long length) {
        return RequestBody.fromContentProvider(content, length, "application/octet-stream");
    }

    public static void pour(InputStream in, Sink sink) throws IOException {
        byte[] chunk = new byte[32 * 1024];
        for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
            sink.write(chunk, 0, count);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException ex) {
            // The content is committed or unwanted, and the system removes the file.
        }
    }

    /** Takes bytes. */
    public interface Sink {
        void write(byte[] bytes, int offset, int length) throws IOException;
    }
}
