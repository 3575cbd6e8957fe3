package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Looking at and reading a small real file, with the hooks installed and in a JVM that has none. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class MountElsewhere {

    @Param({"idle", "mounted"})
    public String hooks;

    private Path file;

    @Setup
    public void prepare(Scratch scratch, BenchmarkParams benchmark) throws IOException {
        file = Files.write(scratch.folder.resolve("file"), Scratch.noise("1KB"));
        if (benchmark.getBenchmark().endsWith("store")) {
            CapturingResourceStore store = CapturingResourceStore.inMemory();
            store.mount(MountSetUp.POINT);
            if (hooks.equals("idle")) {
                store.reset();
            }
        }
    }

    @Benchmark
    public long store() throws IOException {
        return withoutHooks();
    }

    @Benchmark
    public long withoutHooks() throws IOException {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return file.toFile().length()
                    + Files.size(file)
                    + in.readAllBytes().length
                    + Files.readAllBytes(file).length;
        }
    }
}
