package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.util.FileSystemUtils;

/** Ten writes, ten reads and a listing through the plain API, on a fresh mount and in a fresh folder. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 10, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init")
public class MountIo {

    @Param({"1KB", "64KB"})
    public String size;

    private byte[] content;

    @Setup
    public void prepare() {
        content = Scratch.noise(size);
    }

    @Benchmark
    public int store(Mounted mounted) throws IOException {
        return use(MountSetUp.POINT);
    }

    @Benchmark
    public int realFolder(Real real) throws IOException {
        return use(real.folder);
    }

    private int use(Path folder) throws IOException {
        int total = 0;
        for (int i = 0; i < 10; i += 2) {
            Files.write(folder.resolve("file-" + i), content);
            try (OutputStream out = new FileOutputStream(folder + "/file-" + (i + 1))) {
                out.write(content);
            }
        }
        for (int i = 0; i < 10; i += 2) {
            total += Files.readAllBytes(folder.resolve("file-" + i)).length;
            try (InputStream in = new FileInputStream(folder + "/file-" + (i + 1))) {
                total += in.readAllBytes().length;
            }
        }
        try (Stream<Path> listing = Files.list(folder)) {
            return total + listing.toList().size();
        }
    }

    /** Made and given up outside the timing. */
    @State(Scope.Benchmark)
    public static class Mounted {
        private final CapturingResourceStore store = CapturingResourceStore.inMemory();

        @Setup(Level.Invocation)
        public void mount() {
            store.mount(MountSetUp.POINT);
        }

        @TearDown(Level.Invocation)
        public void reset() {
            store.reset();
        }
    }

    /** Made and removed outside the timing. */
    @State(Scope.Benchmark)
    public static class Real {
        private Path folder;

        @Setup(Level.Invocation)
        public void create() throws IOException {
            folder = Files.createTempDirectory("benchmark");
        }

        @TearDown(Level.Invocation)
        public void remove() throws IOException {
            FileSystemUtils.deleteRecursively(folder);
        }
    }
}
