package io.github.resourcestore.s3;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.AbortedException;

/**
 * The threads of one transfer. The first failure stops them all, and closing waits until the last has ended.
 *
 * <p>An application's own client may take its credentials from the calling thread, or have a single connection. So a part of
 * a write that fails for such a reason is sent again by the caller, and a read leaves its first connection only once another
 * thread has got a second.
 */
final class Crew implements AutoCloseable {

    private static final Duration CONNECTING_PATIENCE = Duration.ofSeconds(1);

    /** Null if the client is known to work on any thread. */
    private final @Nullable Lanes lanesToRest;

    private final boolean reading;
    private final Queue<Deferred> forCaller = new ConcurrentLinkedQueue<>();
    private boolean connected;
    private boolean alone;
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    private final Set<ObjectStream> downloads = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean stopped;

    private Crew(Bucket bucket, boolean reading) {
        this.lanesToRest = bucket.hasForeignClient() ? bucket.lanes : null;
        this.reading = reading;
    }

    static Crew forWriting(Bucket bucket) {
        return new Crew(bucket, false);
    }

    static Crew forReading(Bucket bucket) {
        return new Crew(bucket, true);
    }

    /** Does all tasks, the first on the calling thread, with the help of as many lanes as are free. */
    void runAll(Lanes lanes, List<Task> tasks) throws IOException {
        Queue<Task> waiting = new ConcurrentLinkedQueue<>(tasks.subList(1, tasks.size()));
        for (int i = 1; i < Math.min(tasks.size(), lanes.count()); i++) {
            Lanes.Lane lane = lanes.forWork();
            if (lane == null) {
                break;
            }
            startThread(() -> runWhileUndisturbed(waiting, true), lane::close);
        }
        runLast(() -> {
            runOrDefer(tasks.get(0), () -> {}, false);
            requireSecondConnection();
            runWhileUndisturbed(waiting, false);
        });
        for (Task next = waiting.poll(); next != null; next = waiting.poll()) {
            next.run();
        }
    }

    private void runWhileUndisturbed(Queue<Task> waiting, boolean onAnotherThread) throws IOException {
        for (Task next = waiting.poll(); next != null; next = forCaller.isEmpty() ? waiting.poll() : null) {
            checkRunning();
            runOrDefer(next, () -> {}, onAnotherThread);
        }
    }

    /** The release runs in every case, once the task is done with. */
    private void runOrDefer(Task task, Runnable release, boolean onAnotherThread) throws IOException {
        boolean deferred = false;
        try {
            checkRunning();
            task.run();
        } catch (S3Failure ex) {
            deferred = lanesToRest != null
                    && !reading
                    && !stopped
                    && (onAnotherThread
                            ? ex.isPoolTimeout() || ex.mayDependOnThread()
                            : ex.isPoolTimeout() && !threads.isEmpty());
            if (!deferred) {
                throw ex;
            }
            forCaller.add(new Deferred(task, release));
        } finally {
            if (!deferred) {
                release.run();
            }
        }
    }

    /** Once no other thread is left to take the connection. */
    private void runDeferred() throws IOException {
        for (Deferred next = forCaller.poll(); next != null; next = forCaller.poll()) {
            try {
                checkRunning();
                next.task.run();
                Objects.requireNonNull(lanesToRest).restThreads();
            } finally {
                next.release.run();
            }
        }
    }

    /** Waits a little for a range to be answered, and else gives the other threads up. */
    synchronized void requireSecondConnection() throws IOException {
        if (lanesToRest == null || !reading) {
            return;
        }
        long deadline = System.nanoTime() + CONNECTING_PATIENCE.toNanos();
        try {
            while (!connected && !stopped && !threads.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the thread was interrupted");
        }
        if (!connected) {
            if (!threads.isEmpty()) {
                lanesToRest.restThreads();
            }
            stop();
            alone = true;
            throw new IOException("the S3 client gave no second connection");
        }
    }

    /** Whether the read has to go on over its first connection. */
    synchronized boolean hasNoSecondConnection() {
        return alone;
    }

    private synchronized void noteConnection() throws InterruptedIOException {
        checkRunning();
        connected = true;
        notifyAll();
    }

    /** Does a task on the calling thread, and waits for all others. */
    void runLast(Task task) throws IOException {
        try {
            runOrDefer(task, () -> {}, false);
        } catch (IOException ex) { // It may only have been stopped by the failure that counts.
            throwFailure();
            throw ex;
        }
        while (awaitOldest()) {
            // Each turn has taken one.
        }
    }

    /** The release runs in every case. */
    void start(Task task, Runnable release) {
        try {
            startThread(() -> runOrDefer(task, release, true), () -> {});
        } catch (OutOfMemoryError ex) {
            release.run();
            throw ex;
        }
    }

    private void startThread(Task task, Runnable release) {
        Thread thread = new Thread(
                () -> {
                    try {
                        task.run();
                    } catch (IOException | RuntimeException | Error ex) {
                        failure.compareAndSet(null, ex);
                        stop();
                    } finally {
                        release.run();
                    }
                },
                "resource-store-s3-part");
        thread.setDaemon(true);
        threads.add(thread);
        try {
            thread.start();
        } catch (OutOfMemoryError ex) {
            release.run();
            throw ex;
        }
    }

    /** Waits for the first thread that has not been waited for, if there is one, and throws any thread's failure. */
    boolean awaitOldest() throws IOException {
        Thread oldest = threads.peek();
        if (oldest != null) {
            try {
                oldest.join();
            } catch (InterruptedException ex) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("the thread was interrupted");
            }
            threads.remove();
        }
        throwFailure();
        if (oldest == null && !forCaller.isEmpty()) {
            runDeferred();
            return true;
        }
        return oldest != null;
    }

    void throwFailure() throws IOException {
        Throwable first = failure.get();
        if (first instanceof IOException checked) {
            throw checked;
        }
        if (first instanceof Error error) {
            throw error;
        }
        if (first != null) {
            throw (RuntimeException) first;
        }
    }

    void checkRunning() throws InterruptedIOException {
        if (stopped) {
            throw new InterruptedIOException("the transfer was stopped");
        }
    }

    /** A request's body that breaks off when the transfer is stopped. The SDK would try again after a checked exception. */
    InputStream stoppable(InputStream body) {
        return new FilterInputStream(body) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (stopped) {
                    throw AbortedException.create("the transfer was stopped");
                }
                return in.read(target, offset, length);
            }
        };
    }

    /** Reads and closes a download. Stopping drops its connection. */
    void receive(ObjectStream download, byte[] target, int offset, int length) throws IOException {
        downloads.add(download);
        try (download) {
            noteConnection();
            if (download.readNBytes(target, offset, length) < length) {
                throw new EOFException("S3 sent less than the range that was asked for");
            }
        } finally {
            downloads.remove(download);
        }
    }

    /** No thread is interrupted: if a reply has just arrived, the SDK would answer that by downloading all of it. */
    private void stop() {
        synchronized (this) {
            stopped = true;
            notifyAll();
        }

        downloads.forEach(ObjectStream::abort);
    }

    /** A part that is still on its way could outlive the abort of its upload, so the wait is not cut short. */
    @Override
    public void close() {
        stop();
        synchronized (this) {
            // These may be waiting for the very connection that the caller holds. They will touch nothing when they get
            // it.
            if (reading && lanesToRest != null && !connected) {
                threads.clear();
            }
        }
        boolean interrupted = false;
        while (!threads.isEmpty()) {
            try {
                threads.element().join();
                threads.remove();
            } catch (InterruptedException ex) {
                interrupted = true;
            }
        }
        for (Deferred next = forCaller.poll(); next != null; next = forCaller.poll()) {
            next.release.run();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private record Deferred(Task task, Runnable release) {}

    @FunctionalInterface
    interface Task {
        void run() throws IOException;
    }
}
