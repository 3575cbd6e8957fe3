package io.github.resourcestore.s3;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What all transfers of one store share. A lane is the right to one more thread and connection, and perhaps to one part in
 * memory. Nobody waits for another transfer's lane, since one thread may have several streams open.
 */
final class Lanes {
    /** A slow server can look like a client that has no use for threads, so they are tried again after this. */
    private static final Duration REST = Duration.ofMinutes(5);

    private final int count;
    private final long partSize;
    private long threadsResumeAt = System.nanoTime();
    private int taken;
    private int parts;

    Lanes(int count, long partSize) {
        this.count = count;
        this.partSize = partSize;
    }

    int count() {
        return count;
    }

    synchronized boolean allowThreads() {
        return count > 1 && System.nanoTime() - threadsResumeAt >= 0;
    }

    /** Another thread could not do what the caller's could. */
    synchronized void restThreads() {
        threadsResumeAt = System.nanoTime() + REST.toNanos();
    }

    /** For work on memory that the caller has already. */
    synchronized @Nullable Lane forWork() {
        return allowThreads() ? take(0) : null;
    }

    /** One part is always allowed, as a write cannot do without it. */
    synchronized @Nullable Lane forUpload() {
        return parts == 0 || heapHasRoom() ? take(1) : null;
    }

    synchronized @Nullable Lane forReadingAhead() {
        return taken < count && heapHasRoom() ? take(1) : null;
    }

    /** Speed is not worth an application's last memory. */
    private boolean heapHasRoom() {
        Runtime heap = Runtime.getRuntime();
        long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
        return (parts + 1) * partSize <= heap.maxMemory() / 8 && free - partSize >= heap.maxMemory() / 4;
    }

    private @Nullable Lane take(int withParts) {
        if (taken == count) {
            return null;
        }
        taken++;
        parts += withParts;
        return new Lane(withParts);
    }

    /** Closing gives it back, and may be repeated. */
    final class Lane implements AutoCloseable {
        private final int withParts;
        private boolean closed;

        private Lane(int withParts) {
            this.withParts = withParts;
        }

        @Override
        public void close() {
            synchronized (Lanes.this) {
                if (!closed) {
                    closed = true;
                    taken--;
                    parts -= withParts;
                }
            }
        }
    }
}
