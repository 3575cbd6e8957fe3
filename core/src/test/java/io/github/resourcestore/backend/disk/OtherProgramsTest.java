package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** A folder that other programs use too, and without the store's lock. */
class OtherProgramsTest {

    private static final int DROPS = Integer.getInteger("drops", 300);

    private static final int TURNS = Math.min(DROPS, 2000);

    @TempDir
    Path root;

    private ResourceStore store;

    @BeforeEach
    void createStore() {
        store = new DefaultResourceStore(new DiskBackend(root, false));
    }

    private static CompletableFuture<Void> inBackground(Executable work) {
        return CompletableFuture.runAsync(
                () -> assertThatNoException().isThrownBy(work::execute), job -> new Thread(job).start());
    }

    @ParameterizedTest
    @ValueSource(strings = {"replace", "create", "append"})
    void everyDroppedFileArrives(String way) throws IOException {
        Path drop = Files.createDirectory(root.resolve("drop")).resolve("in.csv");
        AtomicBoolean failed = new AtomicBoolean();
        CompletableFuture<Void> dropper = inBackground(() -> {
            for (int number = 0; number < DROPS; number++) {
                Path next = Files.writeString(root.resolve("next"), number + "\n");
                while (Files.exists(drop) && !failed.get()) {
                    Thread.onSpinWait();
                }
                Files.move(next, drop, StandardCopyOption.ATOMIC_MOVE);
            }
        });
        List<String> arrived = new ArrayList<>();

        try {
            while (!dropper.isDone() || Files.exists(drop)) {
                if (!Files.exists(drop)) {
                    continue;
                }
                if (way.equals("append")) {
                    store.move("drop/in.csv", "done/latest.csv", APPEND);
                } else if (way.equals("create")) {
                    store.move("drop/in.csv", "done/latest.csv", CREATE_NEW);
                    arrived.addAll(store.readLines("done/latest.csv"));
                    store.delete("done/latest.csv");
                } else {
                    store.move("drop/in.csv", "done/latest.csv");
                    arrived.addAll(store.readLines("done/latest.csv"));
                }
            }
        } finally {
            failed.set(true);
            dropper.join();
        }

        assertThat(way.equals("append") ? store.readLines("done/latest.csv") : arrived)
                .isEqualTo(IntStream.range(0, DROPS).mapToObj(String::valueOf).toList());
    }

    @Test
    void createNewNeverReplacesWhatAnotherProgramHasJustCreated() throws Exception {
        Set<Integer> theirs = ConcurrentHashMap.newKeySet();
        AtomicInteger current = new AtomicInteger();
        CompletableFuture<Void> rival = inBackground(() -> {
            Random random = new Random(1);
            for (int number = 0; number < TURNS; number = current.get()) {
                for (int spin = random.nextInt(20_000); spin > 0; spin--) {
                    Thread.onSpinWait();
                }
                try {
                    Files.writeString(root.resolve("f" + number), "theirs", StandardOpenOption.CREATE_NEW);
                    theirs.add(number);
                } catch (FileAlreadyExistsException ex) {
                    // The store was first.
                }
            }
        });

        try {
            for (; current.get() < TURNS; current.incrementAndGet()) {
                Throwable lost = catchThrowable(() -> store.writeString("f" + current, "ours", CREATE_NEW));
                assertThat(lost == null || lost instanceof ResourceConflictException)
                        .as("%s", lost)
                        .isTrue();
            }
        } finally {
            current.set(TURNS);
            rival.join();
        }

        assertThat(theirs)
                .allSatisfy(number -> assertThat(root.resolve("f" + number)).hasContent("theirs"));
    }

    @Test
    void movingOneHardLinkOntoAnotherLeavesOnlyTheTarget() throws IOException {
        store.writeString("a", "kept");
        Files.createLink(root.resolve("b"), root.resolve("a"));

        store.move("a", "b");

        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".resource-store-lock", "b");
        assertThat(store.readString("b")).isEqualTo("kept");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Only POSIX tells a socket from a file")
    void deleteAllLeavesASocket() throws IOException {
        store.writeString("a", "");
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(UnixDomainSocketAddress.of(root.resolve("s")));

            store.deleteAll("");
        }

        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".resource-store-lock", "s");
    }

    /** The steps of Kubernetes when a ConfigMap changes. */
    private void project(int revision) throws IOException {
        Path next = Files.createDirectories(root.resolve("..rev" + revision + "/sub"));
        Files.writeString(next.resolveSibling("a.yml"), "a" + revision);
        Files.writeString(next.resolve("b.yml"), "b" + revision);
        Path link = Files.createSymbolicLink(root.resolve("..data_tmp"), Path.of("..rev" + revision));
        Files.move(link, root.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
        if (revision == 0) {
            Files.createSymbolicLink(root.resolve("a.yml"), Path.of("..data/a.yml"));
            Files.createSymbolicLink(root.resolve("sub"), Path.of("..data/sub"));
        }
        FileSystemUtils.deleteRecursively(root.resolve("..rev" + (revision - 1)));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aConfigMapShowsEachFileOnce() throws IOException {
        project(0);

        assertThat(store.find("**/*.yml")).extracting(ResourceInfo::path).containsExactly("a.yml", "sub/b.yml");
        assertThat(store.list("")).extracting(ResourceInfo::path).containsExactly("a.yml", "sub");
    }

    @Test
    void namesWithTwoDotsAreOrdinaryElsewhere() {
        store.writeString("..data/a", "");

        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("..data/a");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aConfigMapIsWholeWhileItIsSwapped() throws IOException {
        project(0);
        CompletableFuture<Void> kubelet = inBackground(() -> {
            for (int revision = 1; revision <= TURNS; revision++) {
                project(revision);
            }
        });

        try {
            do {
                assertThat(store.readString("a.yml")).startsWith("a");
                assertThat(store.readString("sub/b.yml")).startsWith("b");
                assertThat(store.exists("sub/b.yml")).isTrue();
                assertThat(store.list("")).extracting(ResourceInfo::path).containsExactly("a.yml", "sub");
                assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("a.yml", "sub/b.yml");
            } while (!kubelet.isDone());
        } finally {
            kubelet.join();
        }
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void theLinkOfAHolderThatDiedIsRemoved() throws Exception {
        Process ended = new ProcessBuilder("true").start();
        ended.waitFor();
        String tag = ProcessTag.unique().replaceFirst("\\d+", String.valueOf(ended.pid()));
        Files.createSymbolicLink(root.resolve(".resource-store-holder"), Path.of(tag));
        Files.writeString(
                Files.createDirectory(root.resolve(StagingFile.PREFIX + tag)).resolve("copy"), "old");

        store.writeString("a", "");

        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".resource-store-lock", "a");
    }
}
