package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.Operations;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;

/** Several folders in one store. */
@ExtendWith(ResourceStoreExtension.class)
class DirectoryMountTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final Path in = Path.of("/data/in");
    private final Path out = Path.of("/data/out");

    @Test
    void eachFolderHasADirectoryOfItsOwn() throws IOException {
        store.mount(Path.of("/data/in"), "in");
        store.mount(Path.of("/data/out"), "out");
        store.given("in/a.csv", "a");
        Files.move(Path.of("/data/in/a.csv"), Path.of("/data/out/a.csv"));
        assertThat(store).hasOnlyFiles("out/a.csv");

        assertThat(store).hasOperationsExactly(Operations.move("in/a.csv", "out/a.csv"));
        assertThat(in).isEmptyDirectory();
        assertThat(out.resolve("a.csv").toRealPath())
                .isEqualTo(out.resolve("a.csv").toAbsolutePath());
        assertThatThrownBy(() -> Files.readString(in.resolve("a.csv")))
                .hasMessage(in.resolve("a.csv").toString());
        assertThatThrownBy(() -> Files.createSymbolicLink(in.resolve("link"), Path.of("../out/a.csv")))
                .hasMessageContaining("cannot lead out");
    }

    @Test
    void whatIsNoDirectoryIsRefused() {
        store.given("file", "");
        store.mount(in, "in");

        assertThatThrownBy(() -> store.mount(out, "file/x"))
                .hasMessageContaining("the store has a file there or above it");
        assertThatThrownBy(() -> store.mount(out, "../x")).hasMessageContaining("\"..\" segment");
        assertThatThrownBy(() -> store.mount(in, "other"))
                .hasMessageContaining("already mounted on the directory 'in'");
    }

    @Test
    void twoFoldersOnOneDirectoryWorkWhileTheirFilesDiffer() throws IOException {
        store.mount(in);
        store.mount(out);
        store.given("a.csv", "a");

        assertThat(in.resolve("b.csv")).doesNotExist();
        Files.copy(in.resolve("a.csv"), out.resolve("b.csv"));
        Files.delete(in.resolve("a.csv"));
        Files.writeString(out.resolve("a.csv"), "another file");

        assertThatNoException().isThrownBy(store::verifyClean);
    }

    @Test
    void theTestFailsOnceOneFileIsReachedThroughBoth() throws IOException {
        store.mount(in);
        store.mount(out);
        store.given("a.csv", "a");

        assertThat(Files.readString(in.resolve("a.csv"))).isEqualTo("a");
        assertThat(out.resolve("a.csv")).exists();

        assertThatThrownBy(store::verifyClean)
                .hasMessageStartingWith("The file 'a.csv' was reached through both " + in.toAbsolutePath() + " and "
                        + out.toAbsolutePath())
                .hasMessageContaining("store.mount(folder, \"in\")");
        store.reset();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void twoNamesOfOneFolderMayShareItsFiles(@TempDir Path temp) throws IOException {
        Path real = Files.createDirectory(temp.resolve("real"));
        Path link = Files.createSymbolicLink(temp.resolve("link"), real);
        store.mount(real);
        store.mount(link);

        Files.writeString(link.resolve("a"), "a");

        assertThat(real.resolve("a")).hasContent("a");
        assertThatNoException().isThrownBy(store::verifyClean);
    }

    @ResourceStoreTest(properties = {"resource-store.stores.archive.location=memory:", "app.archive=/data/archive"})
    @AutoConfigureTestResourceStore(mount = {"/in=/data/in", "archive/2026=${app.archive}"})
    static class Annotated {

        @BeforeAll
        static void setUp() throws IOException {
            Files.writeString(Path.of("/data/in/a.csv"), "a");
        }

        @RepeatedTest(2)
        void movesAcross(@Autowired CapturingResourceStore store, @Qualifier("archive") CapturingResourceStore archive)
                throws IOException {
            assertThat(store).hasOnlyFiles("in/a.csv");
            Files.move(Path.of("/data/in/a.csv"), Path.of("/data/archive/a.csv"));
            assertThat(archive).hasOnlyFiles("2026/a.csv");
        }
    }

    @ResourceStoreTest(mount = {"/no/such/year=2026", "no-such/day=1"})
    static class WithEqualsSigns {

        @Test
        void eachIsStillOneFolder(@Autowired CapturingResourceStore store) throws IOException {
            assertThat(Path.of("/no/such/year=2026")).isEmptyDirectory();
            Files.writeString(Path.of("/no/such/year=2026/a"), "");
            Files.writeString(Path.of("no-such/day=1/b"), "");
            assertThat(store).hasOnlyFiles("a", "b");
        }
    }

    @ResourceStoreTest(mount = {"/in=no-such-in", "/out=no-such-out"})
    static class Relative {

        @RepeatedTest(2)
        void eachHasItsDirectory(@Autowired CapturingResourceStore store) throws IOException {
            store.given("in/a", "");
            Files.copy(Path.of("no-such-in/a"), Path.of("no-such-out/a"));
            assertThat(store).hasOnlyFiles("in/a", "out/a");
        }
    }

    @Test
    void theAnnotationsNameAStoreAndADirectory() {
        InnerTests.assertPassInOrder(5, Annotated.class, WithEqualsSigns.class, Relative.class);
    }

    @ResourceStoreTest(mount = "archiv/2026=/data/archive")
    static class Misnamed extends Relative {}

    @Test
    void anUnknownStoreIsNamed() {
        assertThat(InnerTests.failures(InnerTests.run(Misnamed.class)).values())
                .anySatisfy(failure -> assertThat(failure).hasStackTraceContaining("none is named 'archiv'"));
    }
}
