package io.github.resourcestore.benchmarks;

import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.Mockito.framework;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.github.marschall.memoryfilesystem.MemoryFileSystemBuilder;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.util.FileSystemUtils;

/** One test's I/O: a fresh store, ten writes of 1 KiB, ten reads and a listing. */
@State(Scope.Benchmark)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
public class TestIo {

    private final byte[] content = new byte[1024];
    private final List<String> names =
            IntStream.range(0, 10).mapToObj(i -> "file-" + i + ".bin").toList();

    @Benchmark
    public int store() {
        return use(CapturingResourceStore.inMemory());
    }

    @Benchmark
    public int mockito() {
        ResourceStore mock = mock(ResourceStore.class);
        when(mock.readBytes(anyString())).thenReturn(content);
        int result = use(mock);
        framework().clearInlineMock(mock);
        return result;
    }

    private int use(ResourceStore store) {
        int total = 0;
        for (String name : names) {
            store.writeBytes(name, content);
        }
        for (String name : names) {
            total += store.readBytes(name).length;
        }
        return total + store.list("").size();
    }

    @Benchmark
    public int jimfs() throws IOException {
        try (FileSystem files = Jimfs.newFileSystem(Configuration.unix())) {
            return use(files.getPath("/work"));
        }
    }

    @Benchmark
    public int memoryFileSystem() throws IOException {
        try (FileSystem files = MemoryFileSystemBuilder.newEmpty().build()) {
            return use(files.getPath("/"));
        }
    }

    @Benchmark
    public int temporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("benchmark");
        int result = use(folder);
        FileSystemUtils.deleteRecursively(folder);
        return result;
    }

    private int use(Path folder) throws IOException {
        int total = 0;
        for (String name : names) {
            Files.write(folder.resolve(name), content);
        }
        for (String name : names) {
            total += Files.readAllBytes(folder.resolve(name)).length;
        }
        try (Stream<Path> listing = Files.list(folder)) {
            return total + listing.toList().size();
        }
    }

    @Benchmark
    public List<Object> bareMap() {
        Map<String, byte[]> files = new TreeMap<>();
        List<Object> results = new ArrayList<>();
        names.forEach(name -> files.put(name, content.clone()));
        files.values().forEach(bytes -> results.add(bytes.clone()));
        results.add(List.copyOf(files.keySet()));
        return results;
    }
}
