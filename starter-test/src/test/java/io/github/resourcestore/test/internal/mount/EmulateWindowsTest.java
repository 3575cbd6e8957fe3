package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operations;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.internal.mount.WindowsCases.Case;
import io.github.resourcestore.test.internal.mount.WindowsCases.Place;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case has one outcome, on a real folder of Windows and on a mount that emulates one. */
@ExtendWith(ResourceStoreExtension.class)
@SuppressWarnings("try")
class EmulateWindowsTest {
    private static final Path FOLDER = Path.of("emulated/files").toAbsolutePath();

    private final CapturingResourceStore store;

    EmulateWindowsTest(CapturingResourceStore store) {
        this.store = store;
        store.mount(FOLDER);
        store.emulateWindows();
    }

    static Stream<Case> cases() {
        return Stream.of(
                        WindowsCases.names(),
                        WindowsCases.cases(),
                        WindowsCases.openFiles(),
                        WindowsCases.storeMethods())
                .flatMap(cases -> cases);
    }

    static Stream<Case> documentedCases() {
        return WindowsCases.byTheDocumentation();
    }

    @ParameterizedTest
    @MethodSource({"cases", "documentedCases"})
    void onAnEmulatingMount(Case one) throws IOException {
        assertThat(one.runIn(new Place(FOLDER, store))).as(one.name()).isEqualTo(one.outcome());
    }

    @ParameterizedTest
    @MethodSource("cases")
    @EnabledOnOs(OS.WINDOWS)
    void onARealFolder(Case one, @TempDir Path temp) throws IOException {
        Path folder = temp.resolve("files");
        assertThat(one.runIn(new Place(folder, new DefaultResourceStore(new DiskBackend(folder)))))
                .as(one.name())
                .isEqualTo(one.outcome());
    }

    @ParameterizedTest
    @MethodSource("documentedCases")
    @EnabledOnOs(OS.WINDOWS)
    void onARealFolderAsDocumented(Case one, @TempDir Path temp) throws IOException {
        onARealFolder(one, temp);
    }

    @Test
    void anErrorSaysWhyAndIsLogged() throws IOException {
        store.given("in.txt", "a");
        Path file = FOLDER.resolve("in.txt");

        try (InputStream in = new FileInputStream(file.toFile())) {
            assertThatThrownBy(() -> Files.delete(file))
                    .hasMessage(
                            file
                                    + ": The process cannot access the file because it is being used by another process (emulateWindows: 'in.txt' is still open in a FileInputStream)");
        }

        assertThatThrownBy(() -> new FileOutputStream(FOLDER + "/report-12:00.csv").close())
                .hasMessageContainingAll("report-12:00.csv", "Illegal char <:>", "emulateWindows");
        assertThatThrownBy(() -> new FileOutputStream(FOLDER + "/nul").close())
                .hasMessageContaining("'nul' is the name of a device on Windows");
        assertThat(store)
                .hasOnlyFiles("in.txt")
                .hasOperationsInOrder(
                        Operations.delete("in.txt").failed(),
                        Operations.write("nul").failed());
    }

    @Test
    void assertionsStillMindTheCaseAndTakePatterns() throws IOException {
        Files.writeString(FOLDER.resolve("Report.CSV"), "a");

        assertThat(store).doesNotHaveFile("report.csv").doesNotHaveFile("*.tmp").file("Report.CSV");
    }

    @Test
    void itNeedsNoMountHoldsInASweepAndEndsWithTheReset() {
        CapturingResourceStore plain = CapturingResourceStore.inMemory();
        plain.emulateWindows();
        plain.given("a.txt", "");

        assertThatThrownBy(() -> plain.writeString("A.txt", ""))
                .hasMessageContaining("'a.txt' exists, and Windows ignores case");
        assertThatThrownBy(() -> plain.sweepFaults(() -> plain.writeString("12:00", ""), outcome -> {}))
                .hasMessageContaining("Windows does not allow the name '12:00'");

        plain.reset();
        plain.writeString("12:00", "");
        assertThat(plain).hasOnlyFiles("12:00");
    }
}
