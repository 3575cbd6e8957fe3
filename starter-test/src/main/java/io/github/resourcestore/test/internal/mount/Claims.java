package io.github.resourcestore.test.internal.mount;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The mounts that are in force in this JVM. Tests whose mount points overlap take turns. */
final class Claims {

    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Map<Thread, Claim> waiting = new HashMap<>();
    private volatile List<Claim> held = List.of();

    synchronized void take(Claim claim) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        waiting.put(claim.owner(), claim);
        try {
            for (Claim other = obstacle(claim); other != null; other = obstacle(claim)) {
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
    private @Nullable Claim obstacle(Claim claim) {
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
            Claim wanted = waiting.get(thread);
            Claim obstacle = wanted == null ? null : obstacle(wanted);
            if (obstacle == null) {
                return false;
            }
            thread = obstacle.owner();
        }
        return thread.equals(second);
    }

    synchronized void giveUp(Claim claim) {
        held = held.stream().filter(other -> !other.equals(claim)).toList();
        notifyAll();
    }

    List<Claim> all() {
        return held;
    }
}
