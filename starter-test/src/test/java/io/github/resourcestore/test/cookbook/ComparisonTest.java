package io.github.resourcestore.test.cookbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.verify;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.FileInputStream;
import java.io.FileWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.MockedStatic;
import org.springframework.util.FileSystemUtils;

/** One test for each row of the README's comparison, which tries the store, a temporary folder, Jimfs and a static mock. */
@ExtendWith(ResourceStoreExtension.class)
@SuppressWarnings("try")
class ComparisonTest {
    private static final Path FIXED = Path.of("/no/such/place/comparison");

    private final FileSystem jimfs = Jimfs.newFileSystem(
            Configuration.unix().toBuilder().setBlockSize(8).setMaxSize(16).build());
    private final Path inJimfs = jimfs.getPath("/a");

    @TempDir
    Path temp;

    @AfterEach
    void closeJimfs() throws IOException {
        jimfs.close();
    }

    private static String readFixedPath() throws IOException {
        return Files.readString(FIXED.resolve("a"));
    }

    @Test
    void aHardCodedPath(CapturingResourceStore store) throws IOException {
        Files.writeString(temp.resolve("a"), "temporary");
        Files.writeString(
                Files.createDirectories(jimfs.getPath("/no/such/place/comparison"))
                        .resolve("a"),
                "jimfs");
        assertThatIOException().isThrownBy(ComparisonTest::readFixedPath);

        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            files.when(() -> Files.readString(any())).thenReturn("stubbed");
            assertThat(readFixedPath()).isEqualTo("stubbed");
        }

        store.mount(FIXED);
        store.given("a", "mounted");
        assertThat(readFixedPath()).isEqualTo("mounted");
    }

    @Test
    void javaIo(CapturingResourceStore store) throws IOException {
        new FileWriter(temp.resolve("a").toFile(), UTF_8).close();
        assertThat(temp.resolve("a")).exists();
        assertThatThrownBy(inJimfs::toFile).isInstanceOf(UnsupportedOperationException.class);
        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            assertThatIOException().isThrownBy(() -> new FileWriter(FIXED + "/a", UTF_8).close());
        }

        store.mount(FIXED);
        new FileWriter(FIXED + "/a", UTF_8).close();
        assertThat(store).hasOnlyFiles("a");
    }

    private static void writeOnAnotherThread(Path file) throws Exception {
        FutureTask<Path> write = new FutureTask<>(() -> Files.writeString(file, "a"));
        new Thread(write).start();
        write.get();
    }

    @Test
    void otherThreads(CapturingResourceStore store) throws Exception {
        store.mount(FIXED);
        for (Path file : List.of(FIXED.resolve("a"), temp.resolve("a"), inJimfs)) {
            writeOnAnotherThread(file);
            assertThat(file).hasContent("a");
        }

        Path real = temp.resolve("past the mock");
        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            writeOnAnotherThread(real);
        }
        assertThat(real).exists();
    }

    /** A temporary folder has no setting for it. */
    @Test
    void aWriteThatFailsHalfway(CapturingResourceStore store) throws IOException {
        store.on(OperationType.WRITE, "a").afterBytes(10).fail();
        assertThatThrownBy(() -> store.writeBytes("a", new byte[20])).isInstanceOf(ResourceStoreException.class);
        assertThatIOException()
                .isThrownBy(() -> Files.write(inJimfs, new byte[20]))
                .withMessageContaining("out of disk space");

        OutputStream failing = mock(OutputStream.class);
        doThrow(new IOException("stubbed")).when(failing).write(2);
        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            files.when(() -> Files.newOutputStream(FIXED)).thenReturn(failing);
            OutputStream out = Files.newOutputStream(FIXED);
            out.write(1);
            assertThatIOException().isThrownBy(() -> out.write(2));
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "The cell is about Linux")
    void aStreamThatIsLeftOpen(CapturingResourceStore store) throws IOException {
        try (OutputStream ofStore = store.newOutputStream("a");
                OutputStream real = Files.newOutputStream(temp.resolve("a"));
                OutputStream ofJimfs = Files.newOutputStream(inJimfs)) {
            assertThatThrownBy(store::verifyClean).hasMessageContaining("never closed");
            assertThat(FileSystemUtils.deleteRecursively(temp)).isTrue();
            assertThatNoException().isThrownBy(jimfs::close);
        }

        OutputStream mocked = mock(OutputStream.class);
        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            files.when(() -> Files.newOutputStream(FIXED)).thenReturn(mocked);
            Files.newOutputStream(FIXED).write(1);
        }
        assertThatThrownBy(() -> verify(mocked).close()).hasMessageContaining("Wanted but not invoked");
    }

    /** A mock has no files, and so no rules. */
    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "The row is about Linux")
    void windowsRules(CapturingResourceStore store) throws IOException {
        store.mount(FIXED);
        store.emulateWindows();
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            assertThat(Stream.of(FIXED, temp, windows.getPath("C:\\work")).map(ComparisonTest::rulesOf))
                    .containsExactly("names case open", "", "names case");
        }
    }

    private static String rulesOf(Path folder) {
        try {
            Path file = Files.writeString(folder.resolve("a"), "");
            boolean names = catchThrowable(() -> Files.writeString(folder.resolve("12:00"), "")) != null;
            boolean ignoresCase = Files.exists(folder.resolve("A"));
            try (InputStream open = file.getFileSystem().equals(FileSystems.getDefault())
                    ? new FileInputStream(file.toFile())
                    : Files.newInputStream(file)) {
                return (names ? "names" : "")
                        + (ignoresCase ? " case" : "")
                        + (catchThrowable(() -> Files.delete(file)) != null ? " open" : "");
            }
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "It starts the POSIX command test")
    void aChildProcess(CapturingResourceStore store) throws Exception {
        store.mount(FIXED);
        List<Path> files = List.of(FIXED.resolve("a"), temp.resolve("a"), inJimfs);
        for (Path file : files) {
            Files.writeString(file, "");
        }
        assertThat(files).filteredOn(ComparisonTest::isSeenByAChild).containsExactly(temp.resolve("a"));

        Path stubbed = temp.resolve("stubbed");
        try (MockedStatic<Files> mocked = mockStatic(Files.class)) {
            Files.writeString(stubbed, "");
        }
        assertThat(isSeenByAChild(stubbed)).isFalse();
    }

    private static boolean isSeenByAChild(Path file) {
        try {
            return new ProcessBuilder("test", "-f", file.toString()).start().waitFor() == 0;
        } catch (IOException | InterruptedException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
