package io.github.resourcestore.s3;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.AbortedException;

/** The threads of one transfer. The first failure stops them all, and closing waits until the last has ended. */
final class Crew implements AutoCloseable {
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    private final Set<ObjectStream> downloads = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean stopped;

    /** Does all tasks, the first on the calling thread, with the help of as many lanes as are free. */
    void runAll(Lanes lanes, List<Task> tasks) throws IOException {
        Queue<Task> waiting = new ConcurrentLinkedQueue<>(tasks.subList(1, tasks.size()));
        Task rest = () -> {
            for (Task next = waiting.poll(); next != null; next = waiting.poll()) {
                checkRunning();
                next.run();
            }
        };
        for (int i = 1; i < Math.min(tasks.size(), lanes.count()); i++) {
            Lanes.Lane lane = lanes.forWork();
            if (lane == null) {
                break;
            }
            start(rest, lane::close);
        }
        runLast(() -> {
            tasks.get(0).run();
            rest.run();
        });
    }

    /** Does a task on the calling thread, and waits for all others. */
    void runLast(Task task) throws IOException {
        try {
            checkRunning();
            task.run();
        } catch (IOException ex) {
            // It may only have been stopped by the failure that counts.
            throwFailure();
            throw ex;
        }
        while (awaitOldest()) {
            // Each turn has taken one.
        }
    }

    /** The release runs in every case. */
    void start(Task task, Runnable release) {
        Thread thread = new Thread(
                () -> {
                    try {
                        checkRunning();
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
            checkRunning();
            if (download.readNBytes(target, offset, length) < length) {
                throw new EOFException("S3 sent less than the range that was asked for");
            }
        } finally {
            downloads.remove(download);
        }
    }

    /** No thread is interrupted: if a reply has just arrived, the SDK would answer that by downloading all of it. */
    private void stop() {
        stopped = true;

        downloads.forEach(ObjectStream::abort);
    }

    /** A part that is still on its way could outlive the abort of its upload, so the wait is not cut short. */
    @Override
    public void close() {
        stop();
        boolean interrupted = false;
        while (!threads.isEmpty()) {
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

    @FunctionalInterface
    interface Task {
        void run() throws IOException;
    }
}
