package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Writing new files of 1 KiB, two folders deep. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class NewFiles {
    private static final int BATCH = 640;

    @Param({"16 synced", "1 synced", "1 unsynced"})
    public String writers;

    private final byte[] content = Scratch.noise("1KB");
    private final AtomicLong number = new AtomicLong();
    private int threads;
    private boolean sync;
    private Path folder;
    private ResourceStore store;
    private ExecutorService pool;

    @Setup
    public void prepare(Scratch scratch) {
        threads = Integer.parseInt(writers.substring(0, writers.indexOf(' ')));
        sync = writers.endsWith(" synced");
        store = new DefaultResourceStore(new DiskBackend(scratch.folder, sync));
        store.writeString("a/b/first", "");
        folder = scratch.folder.resolve("a/b");
        pool = Executors.newFixedThreadPool(threads);
    }

    @TearDown
    public void stop() {
        pool.shutdown();
    }

    private void batch(Callable<?> write) throws InterruptedException, ExecutionException {
        Callable<Integer> share = () -> {
            for (int i = 0; i < BATCH / threads; i++) {
                write.call();
            }
            return 0;
        };
        for (Future<Integer> done : pool.invokeAll(Collections.nCopies(threads, share))) {
            done.get();
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void store() throws InterruptedException, ExecutionException {
        batch(() -> store.writeBytes("a/b/file-" + number.incrementAndGet(), content));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void stageAndRename() throws InterruptedException, ExecutionException {
        batch(() -> DiskWrites.stageAndRename(folder, "file-" + number.incrementAndGet(), content, sync));
    }
}
