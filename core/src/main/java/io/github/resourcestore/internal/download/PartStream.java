package io.github.resourcestore.internal.download;

import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.internal.download.DownloadPlan.Part;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * Reads one version of a file. It opens the file lazily, at the position of the first read, so skipping to a range
 * costs no request to the storage. The file is closed as soon as its end is seen, so a small file holds no connection
 * while it is sent.
 */
final class PartStream extends InputStream {
    private static final int LARGEST_PIECE = 64 * 1024;

    private final FileVersion version;
    private final Exchange exchange;
    private final List<Part> expected;
    private final UnaryOperator<InputStream> onWholeFile;
    private final long end;
    private long position;

    /** The position in the file at which the stream in {@code open} ends. */
    private long openUntil;

    private boolean ended;

    // Volatile, because WebFlux closes the stream from another thread when the client goes away.
    private volatile @Nullable InputStream open;
    private volatile boolean closed;

    /**
     * Creates a stream of the bytes within the bounds.
     *
     * @param expected the ranges that the reader will skip to, so that only those bytes are fetched
     * @param onWholeFile wraps the underlying stream when the whole file is read
     */
    PartStream(
            FileVersion version,
            Exchange exchange,
            Part bounds,
            List<Part> expected,
            UnaryOperator<InputStream> onWholeFile) {
        this.version = version;
        this.exchange = exchange;
        this.expected = expected;
        this.onWholeFile = onWholeFile;
        this.position = bounds.start();
        this.end = bounds.end();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
            int count = 0;
            while (count == 0 && length > 0 && !ended) {
                InputStream in = open;
                count = (in != null ? in : openHere()).readNBytes(bytes, offset, length);
                position += count;
                if (count < length) {
                    ended = openUntil == end || position < openUntil;
                    release();
                }
            }
            return count == 0 && length > 0 ? -1 : count;
        } catch (IOException | RuntimeException ex) {
            exchange.withdrawFileHeaders();
            throw ex;
        }
    }

    /** Spring MVC sends a whole file with this. The JDK's own would read it in pieces of 8 or 16 KB. */
    @Override
    public long transferTo(OutputStream out) throws IOException {
        byte[] buffer = new byte[(int) Math.min(LARGEST_PIECE, Math.max(0, end - position) + 1)];
        long total = 0;
        for (int count = read(buffer); count >= 0; count = read(buffer)) {
            out.write(buffer, 0, count);
            total += count;
        }
        return total;
    }

    private InputStream openHere() throws IOException {
        Part part = expected.stream()
                .filter(candidate -> candidate.start() == position)
                .findFirst()
                .orElse(new Part(position, end));
        boolean whole = expected.isEmpty() && position == 0;
        InputStream in;
        try {
            in = version.open(whole ? null : part)
                    .orElseThrow(() -> new ResponseStatusException(
                            HttpStatus.SERVICE_UNAVAILABLE, "The file has just changed. Try again."));
        } catch (ResourceNotFoundException ex) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "The file has just been deleted.", ex);
        }
        openUntil = part.end();
        open = in;
        if (whole) {
            in = onWholeFile.apply(in);
            open = in;
        }
        if (closed) {
            release();
            throw new IOException("the stream is closed");
        }
        return in;
    }

    @Override
    public long skip(long count) throws IOException {
        long skipped = Math.max(0, Math.min(count, end - position));
        if (skipped > 0) {
            release();
            position += skipped;
            ended = position == end;
        }
        return skipped;
    }

    @Override
    public int available() {
        return ended ? 0 : (int) Math.min(Integer.MAX_VALUE, Math.max(0, end - position));
    }

    private void release() throws IOException {
        InputStream in = open;
        open = null;
        if (in != null) {
            in.close();
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        release();
    }
}
