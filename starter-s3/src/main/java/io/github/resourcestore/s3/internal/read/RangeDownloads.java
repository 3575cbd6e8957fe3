package io.github.resourcestore.s3.internal.read;

import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.transfer.TransferTaskGroup;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The threads that fetch ranges for one read. An application's own client may have no second connection, or may not
 * work on another thread. So the read leaves its first connection only once a range request has been answered.
 */
final class RangeDownloads implements AutoCloseable {
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(1);

    final TransferTaskGroup tasks = new TransferTaskGroup(this::abort);

    /** Set once it is clear that the read has to go on over its first connection. */
    boolean hasNoSecondConnection;

    private final Bucket bucket;
    private final ObjectStream first;
    private final Set<ObjectStream> open = ConcurrentHashMap.newKeySet();

    /** Whether any range request has been answered. Guarded by {@code this}. */
    private boolean connected;

    RangeDownloads(Bucket bucket, ObjectStream first) {
        this.bucket = bucket;
        this.first = first;
    }

    /** Fetches a range of the version that was opened. Any thread may call it. */
    void fetch(long start, byte[] target, int offset, int length) throws IOException {
        tasks.checkRunning();
        ObjectStream download = first.range(start, start + length);
        open.add(download);
        try (download) {
            synchronized (this) {
                tasks.checkRunning();
                connected = true;
                notifyAll();
            }
            if (download.readNBytes(target, offset, length) < length) {
                throw new EOFException("S3 sent less than the range that was asked for");
            }
        } finally {
            open.remove(download);
        }
    }

    /** Reads the first piece on the calling thread, and the others with the help of as many threads as have permits. */
    void runAll(IoRunnable firstPiece, Queue<IoRunnable> others) throws IOException {
        IoRunnable work = () -> {
            for (IoRunnable next = others.poll(); next != null; next = others.poll()) {
                next.run();
            }
        };
        Stream.generate(bucket.permits::forWork)
                .limit(Math.min(others.size(), bucket.permits.count - 1))
                .takeWhile(Objects::nonNull)
                .forEach(permit -> tasks.start(work, permit::close));
        tasks.finishWith(() -> {
            firstPiece.run();
            requireSecondConnection();
            work.run();
        });
    }

    /**
     * With an application's client, waits up to a second for a range request to be answered. If none is, stops the
     * other threads and throws.
     */
    synchronized void requireSecondConnection() throws IOException {
        long deadline = System.nanoTime() + PATIENCE;
        try {
            while (isInDoubt() && !tasks.isStopped() && tasks.hasThreads() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException ex) {
            throw Interrupts.failure();
        }
        if (isInDoubt()) {
            if (tasks.hasThreads()) {
                bucket.permits.suspendThreads();
            }
            tasks.stop();
            hasNoSecondConnection = true;
            throw new IOException("the S3 client gave no second connection");
        }
    }

    private synchronized boolean isInDoubt() {
        return !connected && bucket.hasApplicationsClient;
    }

    private synchronized void abort() {
        notifyAll();
        open.forEach(ObjectStream::abort);
    }

    @Override
    public void close() {
        tasks.stop();
        // The threads may be waiting for the very connection that the caller holds, so do not wait for them. Being
        // stopped, they will touch nothing when they get it.
        if (isInDoubt()) {
            tasks.abandon();
        }
        tasks.close();
    }
}
