package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Replacing one file on disk. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class DiskWrites {

    @Param({"1KB", "1MB", "256MB"})
    public String size;

    @Param({"true", "false"})
    public boolean sync;

    private byte[] content;
    private Path folder;
    private ResourceStore store;

    @Setup
    public void prepare(Scratch scratch) {
        content = Scratch.noise(size);
        folder = scratch.folder;
        store = new DefaultResourceStore(new DiskBackend(folder, sync));
    }

    @Benchmark
    public ResourceInfo store() {
        return store.writeBytes("file", content);
    }

    @Benchmark
    public Path stageAndRename() throws IOException {
        return stageAndRename(folder, "file", content, sync);
    }

    static Path stageAndRename(Path folder, String name, byte[] content, boolean sync) throws IOException {
        Path staged = folder.resolve("staged-" + ThreadLocalRandom.current().nextLong());
        try (FileChannel channel = FileChannel.open(staged, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            for (ByteBuffer bytes = ByteBuffer.wrap(content); bytes.hasRemaining(); ) {
                channel.write(bytes);
            }
            if (sync) {
                channel.force(true);
            }
        }
        Path file = Files.move(staged, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        if (sync) {
            try (FileChannel directory = FileChannel.open(folder)) {
                directory.force(true);
            }
        }
        return file;
    }

    /** Neither atomic nor synced. */
    @Benchmark
    public Path filesWrite() throws IOException {
        return Files.write(folder.resolve("file"), content);
    }
}
