package io.github.resourcestore.test.internal.sweep;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Waits for the threads on which an action does I/O. An action often gives up at its first failed task while the other
 * tasks go on, and those must not run into the check or the next run. Nothing signals when they are done, so this polls
 * the threads' stacks.
 */
final class WorkerThreads {
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);
    private static final long PAUSE = TimeUnit.MICROSECONDS.toNanos(200);

    /** How long to wait for a thread that may have been handed a task, since it looks idle until it is scheduled. */
    private static final long TIME_TO_WAKE = TimeUnit.MILLISECONDS.toNanos(20);

    private static final Pattern ON_A_SOCKET =
            Pattern.compile("sun\\.nio\\.ch\\.(Net|\\w*Poll|KQueue|SocketDispatcher)");

    private final Thread sweeper = Thread.currentThread();

    /** The names of the action's threads without their final numbers, which identify the other threads of each pool. */
    private final Set<String> pools = new HashSet<>();

    /** Threads that were still busy when a wait ran out. They are not waited for again. */
    private final Set<Thread> neverIdle = new HashSet<>();

    private int mostThreadsInARun;

    /** Waits until the action's threads and the rest of their pools are idle, for five seconds at most. */
    void awaitIdle(SweepRun run, boolean actionThrew) {
        long start = System.nanoTime();
        for (long busyAt = start; ; LockSupport.parkNanos(PAUSE)) {
            int steps = run.steps().size();
            Set<Thread> seen = run.threads();
            List<Thread> busy = busyAmong(seen);
            long now = System.nanoTime();
            if (pools.isEmpty() || now - start > PATIENCE || sweeper.isInterrupted()) {
                neverIdle.addAll(busy);
                return;
            }
            boolean tasksMayBeDue = actionThrew && seen.size() < mostThreadsInARun;
            if (!busy.isEmpty() || steps != run.steps().size()) {
                busyAt = now;
            } else if (now - busyAt >= (tasksMayBeDue ? TIME_TO_WAKE : PAUSE)) {
                mostThreadsInARun = Math.max(mostThreadsInARun, seen.size());
                return;
            }
        }
    }

    private List<Thread> busyAmong(Set<Thread> seen) {
        seen.stream().filter(thread -> !thread.equals(sweeper)).forEach(thread -> pools.add(poolOf(thread)));
        return Stream.concat(seen.stream(), pools.isEmpty() ? Stream.empty() : allThreads())
                .distinct()
                .filter(thread ->
                        !thread.equals(sweeper) && !neverIdle.contains(thread) && pools.contains(poolOf(thread)))
                .filter(thread -> isBusy(thread, seen.contains(thread)))
                .toList();
    }

    private Stream<Thread> allThreads() {
        ThreadGroup top = sweeper.getThreadGroup();
        while (top.getParent() != null) {
            top = top.getParent();
        }
        Thread[] all = new Thread[2 * top.activeCount() + 16];
        return Arrays.stream(all, 0, top.enumerate(all));
    }

    private static String poolOf(Thread thread) {
        return thread.getName().replaceFirst("\\d+$", "");
    }

    /**
     * Guesses from its stack whether a thread is still at work. A pool's thread is, unless it waits for a task. Any
     * other thread is only if it has done I/O in this run, and is now sleeping, or running and not waiting on a socket.
     */
    private static boolean isBusy(Thread thread, boolean didIo) {
        Thread.State state = thread.getState();
        StackTraceElement[] stack = thread.getStackTrace();
        List<String> methods =
                Stream.of(stack).map(StackTraceElement::getMethodName).toList();
        boolean running = state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED;
        if (methods.contains("runWorker")) {
            return running
                    || !(methods.contains("getTask")
                            || methods.contains("awaitWork")
                            || methods.contains("deactivate"));
        }
        if (stack.length == 0) {
            return running;
        }
        return didIo
                && (running
                        ? !ON_A_SOCKET.matcher(stack[0].getClassName()).matches()
                        : methods.get(0).startsWith("sleep"));
    }
}
