package io.github.resourcestore.backend.disk.internal.lock;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Decides whether a process is alive that is recorded as the holder of the root lock or a lease, but does not hold the
 * matching file lock.
 */
final class HolderLiveness {
    private static final BoundedCache<String, Long> FIRST_SEEN = new BoundedCache<>(1000);

    private HolderLiveness() {}

    /**
     * Whether the holder may be alive, and have merely lost its file lock. Unless it is known to be dead, it counts as
     * alive for ten seconds after it was first seen.
     */
    static boolean mayBeAlive(String tag) {
        long since = Objects.requireNonNullElseGet(FIRST_SEEN.get(tag), System::nanoTime);
        FIRST_SEEN.put(tag, since);
        return !ProcessTag.isKnownDead(tag) && System.nanoTime() - since <= TimeUnit.SECONDS.toNanos(10);
    }

    /** Returns the exception for a holder that finds that another process took it for dead and took over. */
    static IOException overtaken() {
        return new IOException("another process took the store's lock over, so the change may or may not have taken"
                + " effect. Keep other code in this JVM from opening " + StorePath.RESERVED_PREFIX + "lock");
    }
}
