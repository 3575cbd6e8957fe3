package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Finding every file of a tree with 100 in each folder, and listing one of those folders. */
@State(Scope.Benchmark)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class Listings {

    @Param({"10000", "100000"})
    public int files;

    @Param({"find", "list"})
    public String work;

    private Path folder;
    private ResourceStore store;

    @Setup
    public void prepare(Scratch scratch) throws IOException {
        folder = scratch.folder;
        store = new DefaultResourceStore(new DiskBackend(folder));
        for (int i = 0; i < files; i++) {
            Files.createFile((i % 100 == 0
                            ? Files.createDirectory(folder.resolve("d" + i / 100))
                            : folder.resolve("d" + i / 100))
                    .resolve(i + ".txt"));
        }
    }

    @Benchmark
    public long store() {
        return work.equals("find")
                ? store.find("**/*.txt").count()
                : store.list("d7").size();
    }

    @Benchmark
    public long filesWalk() throws IOException {
        try (Stream<Path> tree = Files.walk(work.equals("find") ? folder : folder.resolve("d7"))) {
            return tree.filter(file -> file.toString().endsWith(".txt")).count();
        }
    }
}
