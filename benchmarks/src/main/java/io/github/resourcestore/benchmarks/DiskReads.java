package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.core.io.FileSystemResource;

/** Reading one file that is in the page cache. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class DiskReads {

    @Param({"1KB", "1MB", "256MB"})
    public String size;

    private Path folder;
    private ResourceStore store;

    @Setup
    public void prepare(Scratch scratch) {
        folder = scratch.folder;
        store = new DefaultResourceStore(new DiskBackend(folder));
        store.writeBytes("file", Scratch.noise(size));
    }

    @Benchmark
    public byte[] store() {
        return store.readBytes("file");
    }

    @Benchmark
    public byte[] readAllBytes() throws IOException {
        return Files.readAllBytes(folder.resolve("file"));
    }

    @Benchmark
    public byte[] fileSystemResource() throws IOException {
        return new FileSystemResource(folder.resolve("file")).getContentAsByteArray();
    }
}
