package io.github.resourcestore.test.internal.mount;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;

/** The guard of the real disk. The sources of this module stand for a place that no test may change. */
@ExtendWith(ResourceStoreExtension.class)
class GuardTest {

    private static final Path FORBIDDEN = Path.of("src/test/resources/fixtures/none");

    private static Stream<ThrowingConsumer<Path>> changes() {
        Path existing = Path.of("src/test/resources/fixtures/orders/README.txt");
        return Stream.of(
                file -> new FileOutputStream(file.toFile()).close(),
                file -> new RandomAccessFile(file.toFile(), "rw").close(),
                file -> Files.writeString(file, ""),
                file -> AsynchronousFileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                        .close(),
                file -> FileChannel.open(file, StandardOpenOption.DELETE_ON_CLOSE)
                        .close(),
                file -> Files.createDirectory(file),
                file -> Files.copy(existing, file),
                file -> Files.move(file, Path.of("target/moved")),
                file -> Files.createLink(file, existing),
                file -> Files.createSymbolicLink(file, existing),
                Files::deleteIfExists,
                file -> Files.setLastModifiedTime(file, FileTime.fromMillis(0)),
                file -> Files.setAttribute(file, "unix:mode", 0),
                file -> file.toFile().createNewFile(),
                file -> file.toFile().mkdirs(),
                file -> file.toFile().delete(),
                file -> file.toFile().deleteOnExit(),
                file -> file.toFile().setReadOnly(),
                file -> file.toFile().renameTo(new File("target/moved")));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void eachChangeIsRefusedAndFailsTheTestEvenIfItIsSwallowed(
            ThrowingConsumer<Path> change, CapturingResourceStore store) {
        store.forbidRealWrites();

        Throwable refusal = catchThrowable(() -> change.acceptThrows(FORBIDDEN));

        assertThat(String.valueOf(refusal)).matches("null|.*Permission denied by forbidRealWrites.*");
        assertThat(Files.exists(FORBIDDEN, NOFOLLOW_LINKS)).isFalse();
        assertThatThrownBy(store::verifyClean)
                .hasMessageStartingWith("forbidRealWrites refused ")
                .hasMessageContaining(" '" + FORBIDDEN.toAbsolutePath() + "', at "
                        + getClass().getName());
        store.reset();
    }

    @Test
    void readsAndTheUsualPlacesAreFree(CapturingResourceStore store, @TempDir Path temp) throws IOException {
        Path allowed = Path.of("src/test/resources/none");
        store.forbidRealWrites(allowed);
        store.mount(FORBIDDEN);

        for (Path file : List.of(
                temp.resolve("a"),
                Path.of("target/guard-test"),
                Path.of(File.separatorChar == '/' ? "/dev/null" : "NUL"),
                FORBIDDEN.resolve("a"))) {
            Files.writeString(file, Files.readString(Path.of("pom.xml")));
        }
        Files.createDirectories(Path.of("src/test"));

        assertThat(Files.deleteIfExists(allowed.resolve("a"))).isFalse();
        assertThat(store).hasOnlyFiles("a");
    }

    @Test
    void bootsLogFileIsFree(CapturingResourceStore store) throws IOException {
        store.forbidRealWrites();
        System.setProperty("LOG_FILE", FORBIDDEN + "/app.log");
        try {
            assertThat(Files.deleteIfExists(FORBIDDEN.resolve("app.log.1.gz"))).isFalse();
        } finally {
            System.clearProperty("LOG_FILE");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Careless.class, CarelessWithSpring.class})
    void aPropertyGuardsEachTestThatHasAStore(Class<?> testClass) {
        System.setProperty("resource-store.test.forbid-real-writes", "true");
        try {
            assertThat(InnerTests.failures(InnerTests.run(testClass)))
                    .containsOnlyKeys("deletesFromAnotherThread()")
                    .allSatisfy((test, failure) ->
                            assertThat(failure).hasMessageContaining("forbidRealWrites refused 1 change"));
        } finally {
            System.clearProperty("resource-store.test.forbid-real-writes");
        }
        assertThatNoException().isThrownBy(() -> Files.deleteIfExists(FORBIDDEN));
    }

    abstract static class Deleting {
        CapturingResourceStore store;

        @Test
        void deletesFromAnotherThread() {
            assertThat(CompletableFuture.supplyAsync(FORBIDDEN.toFile()::delete, work -> new Thread(work).start())
                            .join())
                    .isFalse();
        }

        @Test
        void allowsItself() throws IOException {
            store.forbidRealWrites(FORBIDDEN);
            assertThat(Files.deleteIfExists(FORBIDDEN)).isFalse();
        }
    }

    @ExtendWith(ResourceStoreExtension.class)
    static class Careless extends Deleting {
        Careless(CapturingResourceStore given) {
            store = given;
        }
    }

    @ResourceStoreTest
    static class CarelessWithSpring extends Deleting {
        CarelessWithSpring(@Autowired CapturingResourceStore given) {
            store = given;
        }
    }

    @Test
    void aProjectInTheTemporaryFolderIsGuardedToo(CapturingResourceStore store) {
        // The hooks' own scratch folder is made first, in the true temporary folder.
        store.forbidRealWrites();
        store.reset();
        String temp = System.setProperty(
                "java.io.tmpdir", Path.of("..").toAbsolutePath().normalize().toString());
        try {
            store.forbidRealWrites();
        } finally {
            System.setProperty("java.io.tmpdir", temp);
        }

        assertThatThrownBy(() -> Files.deleteIfExists(FORBIDDEN)).hasMessageContaining("forbidRealWrites");
        assertThatNoException().isThrownBy(() -> Files.deleteIfExists(Path.of("../none")));
        store.reset();
    }
}
