package io.github.resourcestore.s3.internal.read;

import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.TransferPermits;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Reads a large object over several connections, in ranges of the version that was opened. The first connection stays
 * open, since it alone still has that version once the object is replaced. If a range fails, reading goes on over one
 * new connection, and failing that, over the first.
 */
public final class ParallelRead extends InputStream {
    private static final int SMALLEST_RANGE = 4 << 20;

    /** Read-ahead is limited to this multiple of the bytes read so far, so that reading only the start costs little. */
    private static final int LEAD = 4;

    private static final int SHORT_SKIP = 64 * 1024;

    private final Bucket bucket;
    private final ObjectStream first;
    private final long end;
    private final Deque<Range> ahead = new ArrayDeque<>();
    private final byte[] one = new byte[1];
    private RangeDownloads downloads;

    /** The connection whose next byte is at {@code position}, or null if there is none. */
    private @Nullable ObjectStream current;

    private long position;

    /** Where reading began, or went on after a long skip. */
    private long origin;

    /**
     * The permit for a connection beside the first. Without this limit, many readers could each hold one connection and
     * wait for a second.
     */
    private TransferPermits.@Nullable Permit own;

    /** Whether parallel reading has ended, so that the rest is read over one connection. */
    private boolean givenUp;

    private boolean onlyFirstIsLeft;

    private ParallelRead(Bucket bucket, ObjectStream first) {
        this.bucket = bucket;
        this.downloads = new RangeDownloads(bucket, first);
        this.first = first;
        this.current = first;
        this.position = first.position();
        this.origin = position;
        this.end = position + first.size();
    }

    /**
     * Returns a parallel stream if the content exceeds a part and ranges and threads can be used, or else
     * {@code first}.
     */
    public static InputStream ifWorthwhile(Bucket bucket, ObjectStream first) {
        return first.hasRanges() && first.size() > bucket.partSize && bucket.permits.allowThreads()
                ? new ParallelRead(bucket, first)
                : first;
    }

    @Override
    public int read() throws IOException {
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (position == end) {
            return first.position() == end ? first.read(target, offset, length) : -1;
        }
        int wanted = (int) Math.min(length, end - position);
        int count;
        try {
            count = givenUp ? inSequence(target, offset, wanted) : inParallel(target, offset, wanted);
        } catch (RuntimeException | Error ex) {
            giveUp();
            throw ex;
        }
        position += count;
        return count;
    }

    private int inParallel(byte[] target, int offset, int length) throws IOException {
        boolean large = length > bucket.partSize && ahead.isEmpty();
        if (own == null && (large || LEAD * (position - origin) >= SMALLEST_RANGE)) {
            own = bucket.permits.forWork();
        }
        try {
            if (own == null) {
                return connection().read(target, offset, length);
            }
            return large ? fill(target, offset, length) : readAhead(target, offset, length);
        } catch (IOException ex) {
            onlyFirstIsLeft = first.equals(current) && downloads.hasNoSecondConnection;
            giveUp();
            if (Thread.currentThread().isInterrupted()) {
                throw ex;
            }
            try {
                // What the first connection has put into the caller's array before a range failed is good.
                return first.position() > position
                        ? (int) (first.position() - position)
                        : inSequence(target, offset, length);
            } catch (IOException later) {
                ex.addSuppressed(later);
                throw ex;
            }
        }
    }

    /** Fetches ranges in parallel straight into the caller's array, which has room for more than one part. */
    private int fill(byte[] target, int offset, int length) throws IOException {
        long piece = Math.min(bucket.partSize, Math.max(SMALLEST_RANGE, (length - 1L) / bucket.permits.count + 1));
        Queue<IoRunnable> others = new ConcurrentLinkedQueue<>();
        for (long done = piece; done < length; done += piece) {
            int at = (int) done;
            long start = position + done;
            others.add(() -> downloads.fetch(start, target, offset + at, (int) Math.min(piece, length - at)));
        }
        downloads.runAll(() -> connection().readNBytes(target, offset, (int) piece), others);
        leaveConnection();
        return length;
    }

    private int readAhead(byte[] target, int offset, int length) throws IOException {
        startRanges();
        Range next = ahead.peek();
        if (next == null || position < next.start) {
            return connection()
                    .read(target, offset, next == null ? length : (int) Math.min(length, next.start - position));
        }
        if (position == next.start) {
            downloads.requireSecondConnection();
            leaveConnection();
            downloads.tasks.awaitOldest();
        }
        int count = (int) Math.min(length, next.end() - position);
        System.arraycopy(next.bytes.get(), (int) (position - next.start), target, offset, count);
        if (position + count == next.end()) {
            ahead.remove().permit.close();
        }
        return count;
    }

    /** Starts to fetch as many further ranges as {@link #LEAD} and the permits allow. */
    private void startRanges() {
        long read = position - origin;
        long size = Math.min(bucket.partSize, Math.max(SMALLEST_RANGE, read / 8));
        // If a connection is open, start a little further on, so that it has bytes to serve until the first range
        // arrives.
        long start =
                !ahead.isEmpty() ? ahead.getLast().end() : current == null ? position : position + SMALLEST_RANGE / 2;
        for (long fetched = ahead.isEmpty() ? 0 : start - Math.max(position, ahead.element().start);
                start < end && fetched + size <= LEAD * read;
                start += size, fetched += size) {
            TransferPermits.Permit permit = bucket.permits.forReadingAhead();
            if (permit == null) {
                return;
            }
            Range range = new Range(start, (int) Math.min(size, end - start), permit, new AtomicReference<>());
            ahead.add(range);
            downloads.tasks.start(() -> fetch(range), () -> {});
        }
    }

    private void fetch(Range range) throws IOException {
        try {
            range.bytes.set(new byte[range.length]);
        } catch (OutOfMemoryError ex) {
            throw new IOException("the heap has no room to read ahead", ex);
        }
        downloads.fetch(range.start, Objects.requireNonNull(range.bytes.get()), 0, range.length);
    }

    private ObjectStream connection() throws IOException {
        if (current == null) {
            current = first.range(position, end);
        }
        return current;
    }

    private void leaveConnection() {
        if (current != null && !first.equals(current)) {
            current.close();
        }
        current = null;
    }

    private void stopRanges() {
        downloads.close();
        ahead.forEach(range -> range.permit.close());
        ahead.clear();
        leaveConnection();
    }

    private void giveUp() {
        givenUp = true;
        stopRanges();
    }

    /** Reads over a single new connection, and if that fails, over the first connection. */
    private int inSequence(byte[] target, int offset, int length) throws IOException {
        if (onlyFirstIsLeft) {
            return fromFirst(target, offset, length);
        }
        try {
            return connection().read(target, offset, length);
        } catch (IOException reason) {
            onlyFirstIsLeft = true;
            leaveConnection();
            if (Thread.currentThread().isInterrupted()) {
                throw reason;
            }
            return fromFirst(target, offset, length);
        }
    }

    /**
     * Reads over the first connection, after catching up with {@code position}. Fails if that connection is ahead,
     * which happens when a read into the caller's array broke off.
     */
    private int fromFirst(byte[] target, int offset, int length) throws IOException {
        if (first.position() > position) {
            throw new IOException("an earlier read from this stream failed");
        }
        while (first.position() < position) {
            first.skipNBytes(Math.min(SHORT_SKIP, position - first.position()));
        }
        return first.read(target, offset, length);
    }

    @Override
    public long skip(long count) throws IOException {
        if (count <= SHORT_SKIP || first.position() > position) {
            return super.skip(count);
        }
        long skipped = Math.min(count, end - position);
        stopRanges();
        downloads = new RangeDownloads(bucket, first);
        first.skipNBytes(position + skipped - first.position());
        current = first;
        position += skipped;
        origin = position;
        return skipped;
    }

    @Override
    public int available() {
        return (int) Math.min(Integer.MAX_VALUE, end - position);
    }

    @Override
    public void close() {
        giveUp();
        first.close();
        if (own != null) {
            own.close();
        }
    }

    /** A range that is fetched ahead. Its bytes are complete once its thread has ended. */
    private record Range(long start, int length, TransferPermits.Permit permit, AtomicReference<byte[]> bytes) {
        long end() {
            return start + length;
        }
    }
}
