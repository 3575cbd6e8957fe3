package io.github.resourcestore.test.internal.sweep;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The threads on which an action does I/O. An action often gives up at its first failed task while the others go on, and these must not
 * run into the check or the next run. Nothing says when they are done, so their states are watched.
 */
final class WorkerThreads {
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

    /** A thread that has been handed a task looks idle until it is scheduled. */
    private static final long TIME_TO_WAKE = TimeUnit.MILLISECONDS.toNanos(20);

    private final Thread sweeper = Thread.currentThread();

    /** Their names without numbers, which the other threads of their pools have too. */
    private final Set<String> pools = new HashSet<>();

    private final Set<Thread> neverIdle = new HashSet<>();
    private int mostSeen;

    void awaitIdle(SweepRun run, boolean actionThrew) {
        long start = System.nanoTime();
        for (long busyAt = start; ; LockSupport.parkNanos(200_000)) {
            Set<Thread> seen = run.threads();
            int steps = run.steps().size();
            List<Thread> busy = poolsOf(seen).stream()
                    .filter(thread -> !neverIdle.contains(thread) && isBusy(thread))
                    .toList();
            long now = System.nanoTime();
            if (pools.isEmpty()
                    || now - start > PATIENCE
                    || Thread.currentThread().isInterrupted()) {
                neverIdle.addAll(busy);
                return;
            }
            if (!busy.isEmpty() || steps != run.steps().size()) {
                busyAt = now;
            } else if (now - busyAt >= (actionThrew && seen.size() < mostSeen ? TIME_TO_WAKE : 400_000)) {
                mostSeen = Math.max(mostSeen, seen.size());
                return;
            }
        }
    }

    private Set<Thread> poolsOf(Set<Thread> seen) {
        Set<Thread> workers = new HashSet<>(seen);
        workers.remove(sweeper);
        workers.forEach(thread -> pools.add(poolOf(thread)));
        if (!pools.isEmpty()) {
            ThreadGroup top = sweeper.getThreadGroup();
            while (top.getParent() != null) {
                top = top.getParent();
            }
            Thread[] all = new Thread[2 * top.activeCount() + 16];
            Stream.of(all)
                    .limit(top.enumerate(all))
                    .filter(thread -> !thread.equals(sweeper) && pools.contains(poolOf(thread)))
                    .forEach(workers::add);
        }
        return workers;
    }

    private static String poolOf(Thread thread) {
        return thread.getName().replaceAll("\\d", "");
    }

    /** One that sleeps is in the middle of a task, and one that waits on a socket is not. */
    private static boolean isBusy(Thread thread) {
        Thread.State state = thread.getState();
        if (state != Thread.State.RUNNABLE && state != Thread.State.TIMED_WAITING) {
            return state == Thread.State.BLOCKED;
        }
        String top = Stream.of(thread.getStackTrace())
                .findFirst()
                .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                .orElse("");
        return state == Thread.State.RUNNABLE
                ? !top.matches("sun\\.nio\\.ch\\.(Net|\\w*Poll|KQueue|SocketDispatcher)\\..*")
                : top.startsWith("java.lang.Thread.sleep");
    }
}
