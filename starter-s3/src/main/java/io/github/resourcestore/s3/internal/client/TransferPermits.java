package io.github.resourcestore.s3.internal.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Limits the threads and memory that all transfers of one store use together. A permit is the right to one more thread
 * and connection, and for some uses to one part in memory.
 *
 * <p>The methods that hand out permits never block, and return null if none is available. One thread may have several
 * streams open, so waiting for another transfer's permit could deadlock.
 */
public final class TransferPermits {
    /**
     * How long {@link #suspendThreads} lasts. It ends, because a slow server can look like a client that does not work
     * on other threads.
     */
    private static final Duration SUSPENSION = Duration.ofMinutes(5);

    public final int count;

    private final long partSize;

    /** The {@code nanoTime} at which a suspension ends. Guarded by {@code this}. */
    private long threadsResumeAt = System.nanoTime();

    /** The number of permits in use. Guarded by {@code this}. */
    private int taken;

    /** The number of those permits that include a part in memory. Guarded by {@code this}. */
    private int parts;

    TransferPermits(int count, long partSize) {
        this.count = count;
        this.partSize = partSize;
    }

    public synchronized boolean allowThreads() {
        return count > 1 && System.nanoTime() - threadsResumeAt >= 0;
    }

    /** Turns extra threads off for a while. Call it when another thread could not do what the caller's thread could. */
    public synchronized void suspendThreads() {
        threadsResumeAt = System.nanoTime() + SUSPENSION.toNanos();
    }

    /** Takes a permit for a thread that needs no memory beyond what the caller already has. */
    public synchronized @Nullable Permit forWork() {
        return allowThreads() ? take(0) : null;
    }

    /** Takes a permit to buffer a part. The first part ignores the state of the heap, since a write needs one. */
    public synchronized @Nullable Permit forUpload() {
        return parts == 0 || heapHasRoom() ? take(1) : null;
    }

    public synchronized @Nullable Permit forReadingAhead() {
        return taken < count && heapHasRoom() ? take(1) : null;
    }

    /**
     * Returns whether, with one more part, the parts take at most an eighth of the heap and a quarter stays free. Speed
     * is not worth an application's last memory.
     */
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

    /** A permit in use. Closing gives it back, and closing again does nothing. */
    public final class Permit implements AutoCloseable {
        private final int withParts;

        /** Guarded by {@code TransferPermits.this}. */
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
