package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

class DiskBackendTest {

    @TempDir
    Path temp;

    private Path root;
    private ResourceStore store;

    @BeforeEach
    void createStore() {
        root = temp.resolve("My Projects/store");
        store = new DefaultResourceStore(new DiskBackend(root));
    }

    private List<String> onDisk() throws IOException {
        try (Stream<Path> tree = Files.walk(root)) {
            return tree.skip(1)
                    .map(file -> root.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @Test
    void rotatingALogLosesNoAppend() {
        store.writeString("all.log", "");
        CompletableFuture<?> writer = CompletableFuture.runAsync(
                () -> IntStream.range(0, 300).forEach(i -> store.writeString("current.log", "x", APPEND)));

        while (!writer.isDone() || store.exists("current.log")) {
            if (store.exists("current.log")) {
                store.move("current.log", "all.log", APPEND);
            }
        }

        assertThat(writer).isCompleted();
        assertThat(store.readBytes("all.log")).hasSize(300);
    }

    @Test
    void aMissingFolderIsToldFromAMissingFile() {
        assertThatThrownBy(() -> store.readBytes("a")).hasMessageEndingWith("the store's folder does not exist");
        store.writeString("b", "");
        assertThatThrownBy(() -> store.readBytes("a")).hasMessageEndingWith("no such file");
    }

    @Test
    void nothingIsCreatedBeforeTheFirstWrite() {
        store.delete("a");
        store.deleteAll("");

        assertThat(store.exists("a")).isFalse();
        assertThat(store.find("**")).isEmpty();
        assertThatExceptionOfType(ResourceNotFoundException.class).isThrownBy(() -> store.move("a", "b"));
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void storedDataIsPlainFilesAndNothingElseRemains() throws IOException {
        store.writeString("d/a b.txt", "a");
        store.writeString("d/a b.txt", "b", APPEND);
        store.writeString("gone/deep/x", "");
        store.delete("gone/deep/x");
        store.newOutputStream("aborted/x").abort();
        assertThatThrownBy(() -> store.writeFrom(
                        "d/a b.txt",
                        () -> new SequenceInputStream(
                                new ByteArrayInputStream(new byte[6 << 20]), new PipedInputStream())))
                .isInstanceOf(ResourceStoreException.class);

        assertThat(onDisk())
                .containsExactly(
                        ".resource-store-lock", "d", Path.of("d/a b.txt").toString());
        assertThat(Path.of(store.resource("d/a b.txt").getURI())).hasContent("ab");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It is about POSIX modes")
    void permissionsAreThoseOfFilesWrite() throws IOException {
        store.writeString("new", "");
        Path plain = Files.writeString(root.resolve("plain"), "");
        Path secret = Files.writeString(root.resolve("secret"), "");
        Files.setPosixFilePermissions(secret, PosixFilePermissions.fromString("rwx-w----"));

        store.write("secret", out -> {
            Path staged = root.resolve(onDisk().get(1));
            assertThat(staged.getFileName().toString()).startsWith(StagingFile.PREFIX);
            assertThat(Files.getPosixFilePermissions(staged)).doesNotContain(PosixFilePermission.OTHERS_READ);
        });

        assertThat(Files.getPosixFilePermissions(root.resolve("new"))).isEqualTo(Files.getPosixFilePermissions(plain));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
                .isEqualTo("rwx-w----");
    }

    @Test
    void anEmptyDirectoryIsNotListedAndGivesWayToAFile() throws IOException {
        Files.createDirectories(root.resolve("a/b/c"));

        assertThat(store.list("")).isEmpty();
        store.writeString("a", "file");
        assertThat(root.resolve("a")).hasContent("file");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Only POSIX has such names")
    void namesThatNoPathCanExpressAreSkippedAndNotDeleted() throws IOException {
        store.writeString("d/good", "");
        Files.writeString(root.resolve("d/back\\slash"), "");
        Files.writeString(root.resolve("d/line\nbreak"), "");
        Files.writeString(Path.of(URI.create(root.toUri() + "d/latin%E9")), "");

        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("d/good");
        store.deleteAll("d");
        assertThat(store.list("")).isEmpty();
        assertThat(root.resolve("d").toFile().list()).hasSize(3);
    }

    @Test
    void aRootThatIsAFileIsAnErrorNotAnEmptyStore() throws IOException {
        Files.createDirectories(root.getParent());
        Files.writeString(root, "");

        assertThatThrownBy(() -> store.writeString("a", ""))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("ot a directory");
        assertThatThrownBy(() -> store.list(""))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("not a directory");
    }

    @Test
    void aRootOnAnotherMountThanTheTemporaryFolderWorks() throws IOException {
        Path memory = Path.of("/dev/shm");
        assumeTrue(Files.isWritable(memory) && !Files.getFileStore(memory).equals(Files.getFileStore(temp)));
        Path elsewhere = Files.createTempDirectory(memory, "store");
        try {
            new DefaultResourceStore(new DiskBackend(elsewhere)).writeString("d/a", "there");

            assertThat(elsewhere.resolve("d/a")).hasContent("there");
        } finally {
            FileSystemUtils.deleteRecursively(elsewhere);
        }
    }

    @Test
    void everyWriteGetsAVersionOfItsOwn() {
        ResourceStore fast = new DefaultResourceStore(new DiskBackend(root, false));
        List<String> versions = new ArrayList<>();

        for (int i = 0; i < 500; i++) {
            versions.add(fast.writeString("a", "same size").version());
            if (i % 2 == 0) {
                fast.delete("a");
            }
        }

        assertThat(versions).doesNotHaveDuplicates();
    }

    @Test
    void anAppendWritesIntoTheSameFile() throws IOException {
        store.writeString("log", "a");
        Object before = Files.getAttribute(root.resolve("log"), "fileKey");

        store.writeString("log", "b", APPEND);

        assertThat(Files.getAttribute(root.resolve("log"), "fileKey")).isEqualTo(before);
    }

    @Test
    void readersNeverSeeHalfAnAppend() {
        ResourceStore fast = new DefaultResourceStore(new DiskBackend(root, false));
        byte[] block = new byte[1 << 20];
        fast.writeBytes("log", block);
        CompletableFuture<Void> appender = CompletableFuture.runAsync(
                () -> IntStream.range(0, 100).forEach(i -> fast.writeBytes("log", block, APPEND)));

        do {
            assertThat(store.read("log", in -> in.skip(Long.MAX_VALUE)) % block.length)
                    .isZero();
            assertThat(store.stat("log").orElseThrow().size() % block.length).isZero();
        } while (!appender.isDone());
        appender.join();
    }

    @Test
    void interruptingOneThreadBreaksNothingForOthers() throws InterruptedException {
        store.writeString("log", "");
        AtomicInteger attempts = new AtomicInteger();
        AtomicInteger acknowledged = new AtomicInteger();
        Thread victim = new Thread(() -> {
            while (attempts.incrementAndGet() <= 300) {
                try {
                    Thread.interrupted();
                    store.writeString("log", "victim".repeat(2000) + "\n", APPEND);
                    acknowledged.incrementAndGet();
                } catch (ResourceStoreException ex) {
                    // An interrupt may fail the interrupted thread's own write.
                }
            }
        });
        victim.start();
        int others = 0;
        for (; victim.isAlive(); others++) {
            victim.interrupt();
            store.writeString("log", "other\n", APPEND);
        }
        victim.join();

        Map<String, Long> lines =
                store.readLines("log").stream().collect(Collectors.groupingBy(line -> line, Collectors.counting()));
        assertThat(lines.remove("other")).isEqualTo(others);
        assertThat(Objects.requireNonNullElse(lines.remove("victim".repeat(2000)), 0L))
                .isEqualTo(acknowledged.get());
        assertThat(lines).isEmpty();
    }

    @Test
    void findIsLazy() {
        store.writeString("a/1", "");
        store.writeString("b/1", "");
        Iterator<ResourceInfo> files = store.find("**").iterator();

        assertThat(files.next().path()).isEqualTo("a/1");
        store.writeString("b/2", "");

        assertThat(files).toIterable().extracting(ResourceInfo::path).containsExactly("b/1", "b/2");
    }

    @Test
    void findGoesOnWhenADirectoryAheadHasBecomeAFile() {
        List.of("a", "b/1", "c").forEach(path -> store.writeString(path, ""));
        Iterator<ResourceInfo> files = store.find("**").iterator();

        store.delete("b/1");
        store.writeString("b", "");

        assertThat(files).toIterable().extracting(ResourceInfo::path).containsExactly("a", "c");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Only POSIX removes a folder in which a file is open")
    void aWriteInProgressSurvivesAFileTakingItsDirectorysName() throws IOException {
        store.writeString("d/old", "");
        try (OutputStream out = store.newOutputStream("d/new")) {
            out.write(new byte[100_000]);
            store.delete("d/old");
            store.writeString("d", "");
            store.delete("d");
        }
        assertThat(store.readBytes("d/new")).hasSize(100_000);
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "It needs the limit that Linux has for a path")
    void findDoesNotEnterDirectoriesThatCannotMatch() throws IOException {
        store.writeString("logs/2026-01/a", "");
        // Entering this directory fails, because the paths in it are longer than the system allows.
        Path trap = Files.createDirectories(temp.resolve(("x".repeat(199) + "/").repeat(15) + "root"));
        Path deep = Files.createDirectories(temp.resolve("staging/logs/old/" + ("y".repeat(250) + "/").repeat(4)));
        Files.writeString(deep.resolve("z"), "");
        Path longRoot = Files.createDirectories(trap.resolve("w".repeat(200)));
        Files.move(root.resolve("logs"), longRoot.resolve("logs"));
        Files.move(temp.resolve("staging/logs/old"), longRoot.resolve("logs/old"));
        ResourceStore trapped = new DefaultResourceStore(new DiskBackend(longRoot));
        try {
            assertThatThrownBy(() -> trapped.find("**").toList()).hasMessageContaining("too long");
            assertThat(trapped.find("logs/2026-01/**")).hasSize(1);
            assertThat(trapped.find("logs/2026-*/a")).hasSize(1);
        } finally {
            Files.move(longRoot.resolve("logs/old"), temp.resolve("old"));
        }
    }
}
