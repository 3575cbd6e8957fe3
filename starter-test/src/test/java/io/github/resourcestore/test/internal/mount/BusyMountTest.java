package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.File;
import java.io.FileWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.unit.DataSize;

/** The store's own methods on a mount: beside a thread that deletes, on an interrupted thread, and with large files. */
@ExtendWith(ResourceStoreExtension.class)
class BusyMountTest {

    private static final Path DATA = Path.of("/no/such/place/busy");

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @BeforeEach
    void mount() {
        store.mount(DATA);
    }

    @Test
    void aThreadThatDeletesEachArrivalFailsNoSetUpAssertionOrCheck() throws Exception {
        AtomicBoolean running = new AtomicBoolean(true);
        store.setLogLimit(Integer.MAX_VALUE, DataSize.ofMegabytes(64));
        Thread cleaner = new Thread(() -> {
            while (running.get()) {
                FileSystemUtils.deleteRecursively(DATA.resolve("in").toFile());
            }
        });
        cleaner.start();
        try {
            for (int turn = 0; turn < 300; turn++) {
                store.given("in/a", "a", WriteOption.contentType("text/plain"));
                assertThat(store.writeString("in/a", "b", WriteOption.APPEND).size())
                        .isIn(1L, 2L);
                assertThat(store).eventually(Duration.ofSeconds(30), files -> files.doesNotHaveFile("in/a"));
            }
        } finally {
            running.set(false);
            cleaner.join();
        }
    }

    @Test
    void aStreamThatAPollerOpensDuringTheCheckIsNoLeak() throws Exception {
        store.given("a", "");
        Thread test = Thread.currentThread();
        CompletableFuture<InputStream> second = new CompletableFuture<>();
        CountDownLatch opened = new CountDownLatch(1);
        Thread poller = new Thread(() -> {
            try (InputStream first = store.newInputStream("a")) {
                opened.countDown();
                while (test.getState() != Thread.State.TIMED_WAITING) {
                    Thread.onSpinWait();
                }
                second.complete(store.newInputStream("a"));
            } catch (IOException ex) {
                second.completeExceptionally(ex);
            }
        });
        poller.start();
        opened.await();

        assertThatNoException().isThrownBy(store::verifyClean);

        second.get().close();
    }

    @Test
    void theFreeSpaceIsThatOfTheCapacity() throws IOException {
        FileStore volume = Files.getFileStore(DATA);
        assertThat(volume.getUsableSpace()).isGreaterThan(4096);

        store.setCapacity(DataSize.ofKilobytes(4));
        store.given("a", new byte[96]);

        File folder = DATA.toFile();
        assertThat(List.of(
                        volume.getUsableSpace(),
                        volume.getUnallocatedSpace(),
                        volume.getAttribute("usableSpace"),
                        folder.getUsableSpace(),
                        folder.getFreeSpace()))
                .containsOnly(4000L);
        assertThat(List.of(volume.getTotalSpace(), folder.getTotalSpace())).containsOnly(4096L);
        assertThat(Files.getFileStore(DATA.resolve("a"))).isEqualTo(volume);
    }

    @Test
    void aHugeFileIsReadWithoutACopy() throws IOException {
        long size = 3L << 30;
        try (RandomAccessFile file = new RandomAccessFile(DATA.resolve("huge").toFile(), "rw")) {
            file.writeBytes("head");
            file.seek(size - 4);
            file.writeBytes("tail");
        }

        assertThat(store.<byte[]>read("huge", in -> in.readNBytes(4)))
                .asString(UTF_8)
                .isEqualTo("head");
        assertThat(store.newInputStream("huge", size - 4, 100)).hasContent("tail");
    }

    @Test
    void aLargeRangeEndsWhereItShould() throws IOException {
        byte[] content = new byte[700_000];
        new Random(1).nextBytes(content);
        store.given("large", content);
        store.copy("large", "copy");

        try (InputStream in = store.newInputStream("copy", 5, 600_000)) {
            assertThat(in).hasBinaryContent(Arrays.copyOfRange(content, 5, 600_005));
        }
    }

    @Test
    void anInterruptChangesNothingThatItWouldNotChangeInARealFolder() throws IOException {
        store.given("a", "a");
        store.setCapacity(DataSize.ofBytes(4));
        Thread.currentThread().interrupt();
        try {
            try (Writer out = new FileWriter(DATA.resolve("a").toFile(), UTF_8, true)) {
                out.write("b");
            }
            assertThat(DATA.resolve("a").toFile().renameTo(DATA.resolve("b").toFile()))
                    .isTrue();
            assertThatIOException()
                    .isThrownBy(() -> Files.writeString(DATA.resolve("c"), "123"))
                    .withMessage("No space left on device");
            assertThat(store.newInputStream("b", 1, 1)).hasContent("b");
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(store).file("b").hasHistory("ab");
    }
}
