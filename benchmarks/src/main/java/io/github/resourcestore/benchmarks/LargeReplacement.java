package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Replacing a file of 1 GiB with one byte. The peer stages and renames, which removes the old file too. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@SuppressWarnings("NullAway.Init")
public class LargeReplacement {
    private Path folder;
    private ResourceStore store;

    @Setup(Level.Iteration)
    public void prepare(Scratch scratch) {
        folder = scratch.folder;
        store = new DefaultResourceStore(new DiskBackend(folder));
        byte[] chunk = Scratch.noise("1MB");
        store.write("file", out -> {
            for (int i = 0; i < 1024; i++) {
                out.write(chunk);
            }
        });
    }

    @Benchmark
    public ResourceInfo store() {
        return store.writeBytes("file", new byte[1]);
    }

    @Benchmark
    public Path stageAndRename() throws IOException {
        return DiskWrites.stageAndRename(folder, "file", new byte[1], true);
    }
}
