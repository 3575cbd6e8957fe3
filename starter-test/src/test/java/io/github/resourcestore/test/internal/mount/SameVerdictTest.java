package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operations;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What differs between the systems' folders must not decide whether a test passes. The volume of the temporary folder decides which half of some cases runs. */
@ExtendWith(ResourceStoreExtension.class)
class SameVerdictTest {
    private static final Path FOLDER = Path.of("same-verdict").toAbsolutePath();

    private final CapturingResourceStore store;

    SameVerdictTest(CapturingResourceStore store) {
        this.store = store;
        store.mount(FOLDER);
    }

    @Test
    void aNameInAnotherCaseIsMissing() throws IOException {
        Files.writeString(Files.createDirectory(FOLDER.resolve("Out")).resolve("Report.CSV"), "a");

        for (String other : List.of("Out/report.csv", "out/Report.CSV")) {
            assertThatThrownBy(() -> assertThat(store).file(other)).hasMessageContaining("differs only in case");
            assertThatThrownBy(() -> Files.readString(FOLDER.resolve(other)))
                    .isInstanceOf(NoSuchFileException.class)
                    .hasMessage(FOLDER.resolve(other).toString());
            assertThat(FOLDER.resolve(other).toFile().delete()).isFalse();
            store.delete(other);
        }
        assertThat(store.list("out")).isEmpty();
        assertThat(store).hasOnlyFiles("Out/Report.CSV");
    }

    @ParameterizedTest
    @ValueSource(strings = {"A.txt", "log-12:00.txt", "a.txt.", "nul"})
    void aNameIsStoredAsItIsOrRefusedWithTheCause(String name) {
        List<ThrowingCallable> ways = List.of(
                () -> store.writeString(name, "new"),
                () -> {
                    try (OutputStream out = new FileOutputStream(new File(FOLDER.toFile(), name))) {
                        out.write("new".getBytes(UTF_8));
                    }
                },
                () -> {
                    CapturingResourceStore early = CapturingResourceStore.inMemory();
                    early.given("a.txt", "");
                    early.given(name, "");
                    try {
                        early.mount(Path.of("same-verdict-early"));
                        assertThat(early).hasOnlyFiles("a.txt", name);
                    } finally {
                        early.reset();
                    }
                    store.given(name, "new");
                });
        store.given("a.txt", "old");

        for (ThrowingCallable way : ways) {
            Throwable refusal = catchThrowable(way);
            if (refusal == null) {
                assertThat(store).hasOnlyFiles("a.txt", name).file(name).hasContent("new");
                store.delete(name);
            } else {
                assertThat(refusal).hasMessageContainingAll(name, "this machine's temporary folder");
            }
            assertThat(store).hasOnlyFiles("a.txt").file("a.txt").hasContent("old");
        }
    }

    @Test
    void anAsynchronousChannelIsLoggedAndLocks() throws Exception {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(
                FOLDER.resolve("a"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            assertThat(channel.write(ByteBuffer.wrap(new byte[3]), 0).get()).isEqualTo(3);
            Thread.currentThread().interrupt();
            channel.force(true);
            assertThat(channel.size()).isEqualTo(3);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(channel.lock().get().acquiredBy()).isSameAs(channel);
            assertThatThrownBy(channel::lock).isInstanceOf(java.nio.channels.OverlappingFileLockException.class);
            assertThatThrownBy(() -> channel.read(ByteBuffer.allocate(1), 0))
                    .isInstanceOf(java.nio.channels.NonReadableChannelException.class);
        }

        assertThat(store.operations()).singleElement().hasToString("write 'a', 3 bytes");
    }

    @Test
    void isHiddenAndTheMoveOfAFolderWork() throws IOException {
        store.given("work/2026/a", "");

        assertThat(Files.isHidden(FOLDER.resolve("work/2026/a"))).isFalse();
        Files.move(FOLDER.resolve("work"), FOLDER.resolve("done"));

        assertThat(store)
                .hasOperationsExactly(Operations.move("work", "done"), Operations.move("work/2026/a", "done/2026/a"));
    }

    @Test
    void aReadOnlyFileDoesNotOutlastTheReset() {
        store.given("d/a", "");
        assertThat(FOLDER.resolve("d/a").toFile().setReadOnly()).isTrue();

        store.reset();
        store.mount(FOLDER);

        assertThat(FOLDER.toFile().list()).isEmpty();
    }

    @Test
    void filesThatAreStillMappedArePutBack() {
        store.given("old", "old");
        List<ByteBuffer> maps = new ArrayList<>();

        store.sweepFaults(
                () -> {
                    for (Path file : List.of(
                            FOLDER.resolve("old"),
                            Files.createDirectories(FOLDER.resolve("d")).resolve("new"))) {
                        try (FileChannel channel = FileChannel.open(
                                file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                            maps.add(channel.map(FileChannel.MapMode.READ_WRITE, 0, 9)
                                    .put((byte) 'M'));
                        }
                    }
                },
                outcome -> {});

        assertThat(maps).isNotEmpty();
        assertThat(store).hasOnlyFiles("old").file("old").hasContent("old");
    }

    @Test
    void theStoreReplacesALargeFileThatItIsReading() throws IOException {
        store.given("a", new byte[1 << 20]);

        try (InputStream old = store.newInputStream("a")) {
            store.writeString("a", "new");
            assertThat(old.readAllBytes()).hasSize(1 << 20);
        }

        assertThat(store).file("a").hasContent("new");
    }

    /** JUnit calls the constructor on the other systems too, so this also shows that a disabled test leaves no mount behind. */
    @Test
    @EnabledOnOs(OS.WINDOWS)
    void aLongPathPrefixLeadsToTheMountToo() throws IOException {
        new FileOutputStream("\\\\?\\" + FOLDER + "\\a").close();

        assertThat(store).hasOnlyFiles("a");
    }
}
