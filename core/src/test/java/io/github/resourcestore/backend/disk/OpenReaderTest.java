package io.github.resourcestore.backend.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Windows does not replace a file that is open, so these are mainly for that system. */
class OpenReaderTest {
    private final Path root;
    private final ResourceStore store;

    OpenReaderTest(@TempDir Path root) {
        this.root = root;
        this.store = new DefaultResourceStore(new DiskBackend(root, false));
    }

    @Test
    void aReaderKeepsItsContentWhateverBecomesOfTheName() throws IOException {
        byte[] content = new byte[100_000];
        new Random(1).nextBytes(content);
        for (Runnable change : List.<Runnable>of(
                () -> store.writeString("d/a", "new"), () -> store.delete("d/a"), () -> store.deleteAll("d"), () -> {
                    store.move("d/a", "b");
                    store.writeString("b", "new");
                })) {
            store.writeBytes("d/a", content);
            try (InputStream in = store.newInputStream("d/a", 5, 90_000)) {
                in.skipNBytes(20_000);
                change.run();
                store.writeString("d/a", "newer");
                assertThat(in).hasBinaryContent(Arrays.copyOfRange(content, 20_005, 90_005));
            }
        }
    }

    @Test
    void busyReadersNeitherStopAWriterNorMissTheFile() throws Exception {
        store.writeString("a", "0".repeat(20_000));
        AtomicBoolean writing = new AtomicBoolean(true);
        ExecutorService pool = Executors.newFixedThreadPool(3);
        List<Future<?>> readers = Stream.<Future<?>>generate(() -> pool.submit(() -> {
                    while (writing.get()) {
                        assertThat(store.readString("a").chars().distinct()).hasSize(1);
                        assertThat(store.exists("a")).isTrue();
                    }
                }))
                .limit(3)
                .toList();

        try {
            for (int i = 0; i < 60; i++) {
                store.writeString("a", String.valueOf(i % 10).repeat(20_000 + i));
            }
        } finally {
            writing.set(false);
            pool.shutdown();
        }

        for (Future<?> reader : readers) {
            reader.get();
        }
    }

    @Test
    void anInterruptedWriterLeavesTheReaderAlone() throws IOException {
        store.writeBytes("a", new byte[100_000]);

        try (InputStream in = store.newInputStream("a")) {
            Thread.currentThread().interrupt();
            Throwable unused = catchThrowable(() -> store.delete("a"));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(in.readAllBytes()).hasSize(100_000);
        }
    }

    @Test
    void aMoveOntoAFileOfEqualSizeAndTimeGivesANewVersion() throws IOException {
        for (String name : List.of("a", "b")) {
            Files.setLastModifiedTime(
                    Files.writeString(root.resolve(name), name), FileTime.fromMillis(1_000_000_000_000L));
        }
        String version = store.stat("b").orElseThrow().version();

        store.move("a", "b");

        assertThat(store.stat("b").orElseThrow().version()).isNotEqualTo(version);
    }
}
