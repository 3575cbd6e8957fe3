package io.github.resourcestore.backend.disk.internal.lock;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Judges a process that is named as the holder of a lock or a lease, but does not have the file lock that goes with it.
 */
final class HolderLiveness {
    private static final BoundedCache<String, Long> FIRST_SEEN = new BoundedCache<>(1000);

    private HolderLiveness() {}

    /** It may only have lost the file lock. Unless it is known to be dead, it gets ten seconds. */
    static boolean mayBeAlive(String tag) {
        long since = Objects.requireNonNullElseGet(FIRST_SEEN.get(tag), System::nanoTime);
        FIRST_SEEN.put(tag, since);
        return !ProcessTag.isKnownDead(tag) && System.nanoTime() - since <= TimeUnit.SECONDS.toNanos(10);
    }

    /** What a holder gets that was taken for dead. */
    static IOException overtaken() {
        return new IOException("another process took the store's lock over, so the change may or may not have taken"
                + " effect. Keep other code in this JVM from opening " + StorePath.RESERVED_PREFIX + "lock");
    }
}
