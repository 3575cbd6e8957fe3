package io.github.resourcestore.backend.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The disk back end on simulations of the other systems' naming rules. */
class PlatformTest {

    private static ResourceStore storeOn(FileSystem fileSystem) {
        return new DefaultResourceStore(new DiskBackend(fileSystem.getPath("store")));
    }

    static Stream<Configuration> foldingSystems() {
        return Stream.of(Configuration.windows(), Configuration.osX());
    }

    @ParameterizedTest
    @MethodSource("foldingSystems")
    void aTwinInAnotherCaseIsNeitherReadNorOverwritten(Configuration system) throws IOException {
        try (FileSystem fileSystem = Jimfs.newFileSystem(system)) {
            ResourceStore store = storeOn(fileSystem);
            store.writeString("dir/report.txt", "kept");

            assertThat(store.exists("dir/Report.TXT")).isFalse();
            assertThat(store.list("DIR")).isEmpty();
            assertThatThrownBy(() -> store.writeString("dir/Report.TXT", ""))
                    .isInstanceOf(ResourceConflictException.class)
                    .hasMessageContaining("cannot tell 'Report.TXT' from the existing 'report.txt'");
            assertThatExceptionOfType(ResourceConflictException.class)
                    .isThrownBy(() -> store.move("dir/report.txt", "Dir/report.txt"));
            store.delete("dir/REPORT.txt");
            store.deleteAll("DIR");
            assertThat(store.readString("dir/report.txt")).isEqualTo("kept");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CON",
                "d/nul.txt",
                "com1.tar.gz",
                "LPT¹",
                "a.",
                "a ",
                "a:stream",
                "C:/Windows/x",
                "C:x",
                "a?",
                "a|b"
            })
    void windowsRefusesNamesThatWouldMeanSomethingElse(String path) throws IOException {
        try (FileSystem fileSystem = Jimfs.newFileSystem(Configuration.windows())) {
            assertThatThrownBy(() -> storeOn(fileSystem).writeString(path, ""))
                    .isInstanceOf(InvalidResourcePathException.class)
                    .hasMessageContaining("Windows does not allow");
        }
    }

    @Test
    void aUncPathStaysInsideTheRootOnWindows() throws IOException {
        try (FileSystem fileSystem = Jimfs.newFileSystem(Configuration.windows())) {
            storeOn(fileSystem).writeString("\\\\server\\share\\console.txt", "in");

            assertThat(fileSystem.getPath("store", "server", "share", "console.txt"))
                    .hasContent("in");
        }
    }

    @Test
    void macOsDoesNotConfuseUnicodeForms() throws IOException {
        try (FileSystem fileSystem = Jimfs.newFileSystem(Configuration.osX())) {
            ResourceStore store = storeOn(fileSystem);
            store.writeString("é.txt", "kept");

            assertThatThrownBy(() -> store.writeString("e\u0301.txt", ""))
                    .isInstanceOf(InvalidResourcePathException.class)
                    .hasMessageContaining("normalise it to NFC");
            assertThat(store.readString("é.txt")).isEqualTo("kept");
        }
    }
}
