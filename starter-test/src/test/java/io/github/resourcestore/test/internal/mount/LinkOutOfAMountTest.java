package io.github.resourcestore.test.internal.mount;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.unit.DataSize;

/** A link in a mount can lead to a real folder. Its files lose only what the code under test itself overwrites. */
@ExtendWith(ResourceStoreExtension.class)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
class LinkOutOfAMountTest {
    private static final Path FOLDER = Path.of("link-out").toAbsolutePath();

    private CapturingResourceStore store;
    private Path real;

    @BeforeEach
    void link(CapturingResourceStore given, @TempDir Path temp) throws IOException {
        store = given;
        real = Files.writeString(temp.resolve("file"), "real");
        store.mount(FOLDER);
        store.given("source", "0123456789");
        Files.createSymbolicLink(FOLDER.resolve("out"), temp);
    }

    private void assertThatACopyFailsAndSparesTheRealFile() {
        assertThatIOException()
                .isThrownBy(() -> Files.copy(Path.of("pom.xml"), FOLDER.resolve("out/file"), REPLACE_EXISTING));
        assertThat(real).hasContent("real");
    }

    @Test
    void aFaultSparesTheRealFile() {
        store.on(OperationType.WRITE, "**").afterBytes(2).fail();

        assertThatACopyFailsAndSparesTheRealFile();
    }

    @Test
    void soDoesAFullDisk() {
        store.setCapacity(DataSize.ofBytes(1));

        assertThatACopyFailsAndSparesTheRealFile();
    }

    @ParameterizedTest
    @ValueSource(strings = {"out/file", "inside/file"})
    void aFullDiskTakesBackOnlyWhatAWriteHasAdded(String name) throws IOException {
        store.given("own/file", "real");
        Files.createSymbolicLink(FOLDER.resolve("inside"), Path.of("own"));
        Path file = FOLDER.resolve(name);
        store.setCapacity(DataSize.ofBytes(1));

        Files.writeString(file, "RE", WRITE);
        assertThat(file).hasContent("REal");

        assertThatIOException()
                .isThrownBy(() -> Files.writeString(file, "more", APPEND))
                .withMessage("No space left on device");
        assertThat(file).hasContent("REal");
    }

    @Test
    void theStoresOwnMethodsRefuseAsOnDisk() throws IOException {
        Files.createSymbolicLink(FOLDER.resolve("alias"), real);
        List<Runnable> changes = List.of(
                () -> store.writeString("out/file", "new"),
                () -> store.writeString("out/a/b", "new"),
                () -> store.writeString("alias", "new", WriteOption.APPEND),
                () -> store.copy("source", "out/copy"),
                () -> store.move("out/file", "moved"),
                () -> store.delete("out/file"),
                () -> store.deleteAll("out"));

        assertThat(changes)
                .allSatisfy(change -> assertThatThrownBy(change::run)
                        .isInstanceOf(InvalidResourcePathException.class)
                        .hasMessageContaining("is a symbolic link that leads outside the store"));
        assertThat(real).hasContent("real");
        assertThat(real.getParent().toFile().list()).containsExactly("file");
    }

    /** The sources of this module stand for a place that no test may change. */
    @Test
    void theGuardSeesWhereTheLinkLeads() throws IOException {
        Path forbidden = Path.of("src/test/resources/fixtures").toAbsolutePath();
        Path link = Files.createSymbolicLink(FOLDER.resolve("sources"), forbidden);
        store.forbidRealWrites();

        assertThatIOException()
                .isThrownBy(() -> Files.writeString(link.resolve("none"), ""))
                .withMessageContaining("forbidRealWrites");
        Files.writeString(FOLDER.resolve("out/file"), "in the temporary folder");
        Files.delete(link);

        assertThat(forbidden.resolve("none")).doesNotExist();
        assertThatThrownBy(store::verifyClean).hasMessageContainingAll("refused 1 change", "fixtures/none");
        store.reset();
    }
}
