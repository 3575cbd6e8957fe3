package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The mounts that are in force in this JVM. Tests whose mount points overlap take turns. */
public final class MountRegistry {

    private static final Duration PATIENCE = Duration.ofMinutes(10);

    /** What each waiting thread wants to mount, for finding deadlocks. Guarded by {@code this}. */
    private final Map<Thread, Claim> waiting = new HashMap<>();

    /** The granted claims, the newest first. Guarded by {@code this}. */
    private final List<Claim> held = new ArrayList<>();

    /** The mounts of the granted claims, as a copy that hooks read without the lock. */
    private volatile List<Mount> inForce = List.of();

    /** Each folder that has been mounted, until a warning has named it. */
    private final Map<String, MountPoint> formerPoints = new ConcurrentHashMap<>();

    /**
     * Puts a mount in force. A test's mount first waits until no other test has an overlapping mount point. A start-up
     * or a class never waits, because it holds what the running tests need, such as Spring's context cache.
     *
     * @return the action that takes the mount out of force
     * @throws IllegalStateException if the wait would deadlock, times out or is interrupted
     */
    synchronized Runnable take(Mount mount, boolean forATest) {
        Claim claim = new Claim(mount, Thread.currentThread(), forATest);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        waiting.put(claim.owner, claim);
        try {
            for (Claim other = obstacle(claim); other != null; other = obstacle(claim)) {
                long left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
                if (left <= 0 || waitsFor(other.owner, claim.owner)) {
                    throw new IllegalStateException(
                            "Cannot mount " + mount.point() + ", because " + other.mount.point()
                                    + " is mounted and will not be given up."
                                    + " Reset a store that was made by hand after its test, and mount several folders in the same order in all tests",
                            other.mount.origin());
                }
                wait(left);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting to mount " + mount.point(), ex);
        } finally {
            waiting.remove(claim.owner);
        }
        held.add(0, claim);
        publish();
        formerPoints.put(mount.point().name(), mount.point());
        return () -> giveUp(claim);
    }

    /**
     * Returns a granted claim that this claim must wait for, or null. One test may mount a store inside another, so the
     * thread's own claims count only if they have the very same mount point.
     */
    private @Nullable Claim obstacle(Claim claim) {
        MountPoint point = claim.mount.point();
        return held.stream()
                .filter(other ->
                        claim.forATest && other.forATest && other.mount.point().overlaps(point))
                .filter(other -> !other.owner.equals(claim.owner)
                        || other.mount.point().name().equals(point.name()))
                .findFirst()
                .orElse(null);
    }

    /** Returns whether the first thread is the second, or waits for it directly or through other threads. */
    private boolean waitsFor(Thread first, Thread second) {
        Thread thread = first;
        for (int steps = 0; steps <= waiting.size() && !thread.equals(second); steps++) {
            Claim wanted = waiting.get(thread);
            Claim obstacle = wanted == null ? null : obstacle(wanted);
            if (obstacle == null) {
                return false;
            }
            thread = obstacle.owner;
        }
        return thread.equals(second);
    }

    private synchronized void giveUp(Claim claim) {
        held.remove(claim);
        publish();
        notifyAll();
    }

    private void publish() {
        inForce = held.stream().map(Claim::mount).distinct().toList();
    }

    /** Returns the mounts that apply to the calling thread, or null if there are none. */
    @Nullable
    VisibleMounts visible() {
        return VisibleMounts.of(inForce, ThreadScope.current());
    }

    /** Returns the innermost former mount point that covers a path, or null. */
    @Nullable
    MountPoint formerPointOf(String tidy) {
        for (int end = tidy.length(); end > 0; end = tidy.lastIndexOf(PathStrings.SEPARATOR, end - 1)) {
            MountPoint point = formerPoints.get(tidy.substring(0, end));
            if (point != null && point.covers(tidy)) {
                return point;
            }
        }
        return null;
    }

    /** Forgets a former mount point. Returns true only for the first caller, so that one warning is logged. */
    boolean forget(MountPoint point) {
        return formerPoints.remove(point.name()) != null;
    }

    private record Claim(Mount mount, Thread owner, boolean forATest) {}
}
