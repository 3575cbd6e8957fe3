package io.github.resourcestore.backend.disk.internal.lock;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Judges a process that is named as the holder of a lock or a lease, but does not have the file lock that goes with it. */
final class HolderLiveness {
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(10);

    private final BoundedCache<String, Long> firstSeen = new BoundedCache<>(1000);

    /** It may only have lost the file lock. Unless it is known to be dead, it gets ten seconds. */
    boolean mayBeAlive(String tag) {
        long since = Objects.requireNonNullElseGet(firstSeen.get(tag), System::nanoTime);
        firstSeen.put(tag, since);
        return !ProcessTag.isKnownDead(tag) && System.nanoTime() - since <= PATIENCE;
    }

    /** What a holder gets that was taken for dead. */
    static IOException overtaken() {
        return new IOException("another process took the store's lock over, so the change may or may not have taken"
                + " effect. Keep other code in this JVM from opening " + StorePath.RESERVED_PREFIX + "lock");
    }
}
