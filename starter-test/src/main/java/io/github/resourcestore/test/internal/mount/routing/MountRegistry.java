package io.github.resourcestore.test.internal.mount.routing;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The mounts that are in force in this JVM. Tests whose mount points overlap take turns. */
public final class MountRegistry {

    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Map<Thread, ActiveMount> waiting = new HashMap<>();
    private volatile List<ActiveMount> held = List.of();

    public synchronized void take(ActiveMount claim) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        waiting.put(claim.owner(), claim);
        try {
            for (ActiveMount other = obstacle(claim); other != null; other = obstacle(claim)) {
                long left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
                if (left <= 0 || waitsFor(other.owner(), claim.owner())) {
                    throw new IllegalStateException(
                            "Cannot mount " + claim.point() + ", because " + other.point()
                                    + " is mounted and will not be given up."
                                    + " Reset a store that was made by hand after its test, and mount several folders in the same order in all tests",
                            other.made());
                }
                wait(left);
            }
            held = Stream.concat(Stream.of(claim), held.stream()).toList();
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting to mount " + claim.point(), ex);
        } finally {
            waiting.remove(claim.owner());
        }
    }

    /** One test may mount a store inside another. */
    private @Nullable ActiveMount obstacle(ActiveMount claim) {
        return held.stream()
                .filter(other -> claim.exclusive() && other.exclusive() && other.overlaps(claim))
                .filter(other ->
                        !other.owner().equals(claim.owner()) || other.point().equals(claim.point()))
                .findFirst()
                .orElse(null);
    }

    private boolean waitsFor(Thread first, Thread second) {
        Thread thread = first;
        for (int steps = 0; steps <= waiting.size() && !thread.equals(second); steps++) {
            ActiveMount wanted = waiting.get(thread);
            ActiveMount obstacle = wanted == null ? null : obstacle(wanted);
            if (obstacle == null) {
                return false;
            }
            thread = obstacle.owner();
        }
        return thread.equals(second);
    }

    public synchronized void giveUp(ActiveMount claim) {
        held = held.stream().filter(other -> !other.equals(claim)).toList();
        notifyAll();
    }

    List<ActiveMount> all() {
        return held;
    }
}
