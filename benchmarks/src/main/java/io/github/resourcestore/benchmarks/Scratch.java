package io.github.resourcestore.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.unit.DataSize;

/** A temporary folder for one trial. */
@State(Scope.Benchmark)
public class Scratch {

    final Path folder = create();

    private static Path create() {
        try {
            return Files.createTempDirectory("benchmark");
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    static byte[] noise(String size) {
        byte[] bytes = new byte[(int) DataSize.parse(size).toBytes()];
        new Random(1).nextBytes(bytes);
        return bytes;
    }

    @TearDown
    public void remove() throws IOException {
        FileSystemUtils.deleteRecursively(folder);
    }
}
