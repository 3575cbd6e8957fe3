package io.github.resourcestore.s3.internal.transfer;

import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoRunnable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** The threads of one transfer. The first failure stops them all, and closing waits until the last has ended. */
public final class TransferTaskGroup implements AutoCloseable {
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Runnable onStop;
    private volatile boolean stopped;

    public TransferTaskGroup(Runnable onStop) {
        this.onStop = onStop;
    }

    /**
     * Runs a task on a new thread.
     *
     * @param release runs in every case, after any failure of the task has been recorded
     */
    public void start(IoRunnable task, Runnable release) {
        Thread thread = new Thread(() -> run(task, release), "resource-store-s3-part");
        thread.setDaemon(true);
        threads.add(thread);
        try {
            thread.start();
        } catch (OutOfMemoryError ex) {
            release.run();
            throw ex;
        }
    }

    private void run(IoRunnable task, Runnable release) {
        try {
            checkRunning();
            task.run();
        } catch (IOException | RuntimeException | Error ex) {
            failure.compareAndSet(null, ex);
            stop();
        } finally {
            release.run();
        }
    }

    /** Runs a task on the calling thread, and waits for all others. */
    public void finishWith(IoRunnable task) throws IOException {
        try {
            checkRunning();
            task.run();
        } catch (IOException ex) {
            // This task may only have been stopped by another thread's failure, which is then the one to report.
            throwFailure();
            throw ex;
        }
        while (hasThreads()) {
            awaitOldest();
        }
    }

    /** Returns whether any thread has not been joined yet, even if it has ended. */
    public boolean hasThreads() {
        return !threads.isEmpty();
    }

    /** Joins the oldest thread, and then throws the first failure of any thread. */
    public void awaitOldest() throws IOException {
        try {
            threads.element().join();
        } catch (InterruptedException ex) {
            throw Interrupts.failure();
        }
        threads.remove();
        throwFailure();
    }

    public void throwFailure() throws IOException {
        Throwable first = failure.get();
        if (first instanceof IOException checked) {
            throw checked;
        }
        if (first != null) {
            ReflectionUtils.rethrowRuntimeException(first);
        }
    }

    public boolean isStopped() {
        return stopped;
    }

    public void checkRunning() throws InterruptedIOException {
        if (stopped) {
            throw new InterruptedIOException("the transfer was stopped");
        }
    }

    /**
     * Tells the tasks to stop. No thread is interrupted: if a reply has just arrived, the SDK would react to an
     * interrupt by downloading all of it.
     */
    public void stop() {
        stopped = true;
        onStop.run();
    }

    /** Leaves the threads to end by themselves. */
    public void abandon() {
        threads.clear();
    }

    /**
     * Stops the tasks and waits for all threads, even if interrupted. A part that is still being sent could otherwise
     * outlive the abort of its upload.
     */
    @Override
    public void close() {
        stop();
        boolean interrupted = false;
        while (hasThreads()) {
            try {
                threads.element().join();
                threads.remove();
            } catch (InterruptedException ex) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
