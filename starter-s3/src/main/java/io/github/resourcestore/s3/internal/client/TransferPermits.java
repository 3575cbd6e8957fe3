package io.github.resourcestore.s3.internal.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What all transfers of one store share. A permit is the right to one more thread and connection, and perhaps to one
 * part in memory. Nobody waits for another transfer's permit, since one thread may have several streams open.
 */
public final class TransferPermits {
    /** A slow server can look like a client that has no use for threads, so they are tried again after this. */
    private static final Duration SUSPENSION = Duration.ofMinutes(5);

    public final int count;

    private final long partSize;
    private long threadsResumeAt = System.nanoTime();
    private int taken;
    private int parts;

    TransferPermits(int count, long partSize) {
        this.count = count;
        this.partSize = partSize;
    }

    public synchronized boolean allowThreads() {
        return count > 1 && System.nanoTime() - threadsResumeAt >= 0;
    }

    /** Another thread could not do what the caller's could. */
    public synchronized void suspendThreads() {
        threadsResumeAt = System.nanoTime() + SUSPENSION.toNanos();
    }

    /** For work on memory that the caller has already. */
    public synchronized @Nullable Permit forWork() {
        return allowThreads() ? take(0) : null;
    }

    /** One part is always allowed, as a write cannot do without it. */
    public synchronized @Nullable Permit forUpload() {
        return parts == 0 || heapHasRoom() ? take(1) : null;
    }

    public synchronized @Nullable Permit forReadingAhead() {
        return taken < count && heapHasRoom() ? take(1) : null;
    }

    /** Speed is not worth an application's last memory. */
    private boolean heapHasRoom() {
        Runtime heap = Runtime.getRuntime();
        long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
        return (parts + 1) * partSize <= heap.maxMemory() / 8 && free - partSize >= heap.maxMemory() / 4;
    }

    private @Nullable Permit take(int withParts) {
        if (taken == count) {
            return null;
        }
        taken++;
        parts += withParts;
        return new Permit(withParts);
    }

    /** Closing gives it back, and may be repeated. */
    public final class Permit implements AutoCloseable {
        private final int withParts;
        private boolean closed;

        private Permit(int withParts) {
            this.withParts = withParts;
        }

        @Override
        public void close() {
            synchronized (TransferPermits.this) {
                if (!closed) {
                    closed = true;
                    taken--;
                    parts -= withParts;
                }
            }
        }
    }
}
