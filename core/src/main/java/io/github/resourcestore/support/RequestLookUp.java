package io.github.resourcestore.support;

import io.github.resourcestore.ResourceInfo;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets one look-up answer all that Spring asks before it sends a static file: whether it is there, its time and its
 * length. A resource chain keeps a resource for later requests, and each of those makes a look-up of its own.
 */
final class RequestLookUp {

    /** Bounds the use of a look-up whose request ended without a read. */
    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private @Nullable ResourceInfo kept;
    private long madeAt;
    private boolean timeTaken;

    synchronized void keep(@Nullable ResourceInfo info, boolean forTime) {
        kept = info;
        madeAt = System.nanoTime();
        timeTaken = forTime;
    }

    /** Spring asks for the time once in a request, so a second question is another request's. */
    synchronized @Nullable ResourceInfo forTime() {
        ResourceInfo info = timeTaken ? null : current();
        timeTaken = true;
        return info;
    }

    synchronized @Nullable ResourceInfo current() {
        return System.nanoTime() - madeAt < LIFE_NANOS ? kept : null;
    }

    synchronized void forget() {
        kept = null;
    }
}
