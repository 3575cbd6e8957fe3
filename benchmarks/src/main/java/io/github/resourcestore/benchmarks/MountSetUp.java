package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.util.FileSystemUtils;

/** Mounting an empty store and giving it up, beside making and removing a temporary folder. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
public class MountSetUp {

    static final Path POINT = Path.of("/no/such/folder");

    private final CapturingResourceStore mounted = CapturingResourceStore.inMemory();

    @Benchmark
    public void store() {
        mounted.mount(POINT);
        mounted.reset();
    }

    @Benchmark
    public boolean temporaryFolder() throws IOException {
        return FileSystemUtils.deleteRecursively(Files.createTempDirectory("benchmark"));
    }
}
