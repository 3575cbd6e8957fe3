package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.File;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.test.annotation.DirtiesContext;

/** What becomes of a thread after the test that started it. */
@ExtendWith({RealFolder.class, OutputCaptureExtension.class})
class LateThreadTest {

    private static final Path DATA = RealFolder.PATH;
    private static final Path FORBIDDEN = Path.of("src/test/resources/fixtures/none");
    private static ExecutorService pool;

    @BeforeEach
    void createPool() {
        pool = Executors.newSingleThreadExecutor();
    }

    @AfterEach
    void stopPool() {
        pool.shutdownNow();
    }

    private static <T> T onPool(Callable<T> work) throws Exception {
        return pool.submit(work).get();
    }

    abstract static class Mounting {

        @Test
        void startsAThread() throws Exception {
            store().mount(DATA);
            assertThat(onPool(RealFolder::names)).isEmpty();
        }

        abstract CapturingResourceStore store();
    }

    @ExtendWith(ResourceStoreExtension.class)
    static class WithExtension extends Mounting {

        private final CapturingResourceStore store = CapturingResourceStore.inMemory();

        @Override
        CapturingResourceStore store() {
            return store;
        }
    }

    @ResourceStoreTest
    static class WithSpring extends Mounting {

        @Autowired
        CapturingResourceStore store;

        @Override
        CapturingResourceStore store() {
            return store;
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {WithExtension.class, WithSpring.class})
    void eachChangeIsRefusedAndOneWarningNamesTheTest(Class<?> testClass, CapturedOutput output) throws Exception {
        InnerTests.assertPassInOrder(1, testClass);

        assertThatThrownBy(() -> onPool(() -> RealFolder.write("real.txt", "late")))
                .hasRootCauseInstanceOf(AccessDeniedException.class)
                .hasMessageContaining("the test's mount has ended");
        assertThat(onPool(DATA.resolve("real.txt").toFile()::delete)).isFalse();
        assertThat(onPool(() -> DATA.toFile().renameTo(new File("target/moved"))))
                .isFalse();
        assertThatThrownBy(() -> onPool(() -> {
                    MoreFiles.deleteRecursively(DATA);
                    return DATA;
                }))
                .hasCauseInstanceOf(FileSystemException.class);

        assertThat(output.getAll())
                .containsOnlyOnce("Refused a change to the real disk")
                .contains("began under a mount of " + testClass.getName() + ".startsAThread");
    }

    @Test
    void aLaterTestsMountServesItAndAHandMadeStoreIsNamedByItsLine(CapturedOutput output) throws Exception {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.mount(DATA);
        onPool(RealFolder::names);
        store.reset();

        store.mount(DATA);
        onPool(() -> RealFolder.write("a", ""));
        assertThat(store).hasOnlyFiles("a");
        store.reset();

        assertThat(onPool(DATA.resolve("new").toFile()::mkdir)).isFalse();
        assertThat(output).contains("a mount of the test at " + getClass().getName() + ".aLaterTestsMount");
    }

    @Test
    void anOlderThreadGetsTheRealFolderWithAWarning(CapturedOutput output) throws Exception {
        onPool(RealFolder::names);
        InnerTests.assertPassInOrder(1, WithExtension.class);

        Files.delete(onPool(() -> RealFolder.write("a", "")));

        assertThat(output.getAll()).containsOnlyOnce("The real folder " + DATA + " is being changed: write");
    }

    @Test
    void aGuardStaysWithTheThreadsThatBeganUnderIt(CapturedOutput output) throws Exception {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.forbidRealWrites();
        onPool(RealFolder::names);
        store.reset();

        assertThatThrownBy(() -> onPool(() -> Files.deleteIfExists(FORBIDDEN)))
                .hasMessageContaining("forbidRealWrites");
        assertThat(Files.deleteIfExists(FORBIDDEN)).isFalse();
        assertThat(output.getAll()).containsOnlyOnce("began under forbidRealWrites of the test at");

        store.forbidRealWrites(FORBIDDEN);
        assertThat(onPool(() -> Files.deleteIfExists(FORBIDDEN))).isFalse();
        store.reset();
    }

    static class Starter {

        Starter() throws Exception {
            onPool(RealFolder::names);
        }
    }

    @ResourceStoreTest(Starter.class)
    @DirtiesContext
    static class Guarded {

        @BeforeAll
        static void setUp() {
            assertThat(FORBIDDEN.resolve("before").toFile().delete()).isFalse();
        }

        @Test
        void mayAllowMore(@Autowired CapturingResourceStore store) throws Exception {
            store.forbidRealWrites(FORBIDDEN);
            assertThat(onPool(() -> Files.deleteIfExists(FORBIDDEN))).isFalse();
        }

        @AfterAll
        static void cleanUp() {
            assertThat(FORBIDDEN.resolve("after").toFile().delete()).isFalse();
        }
    }

    @Test
    void thePropertyGuardsAWholeClassAndItsContextsThreads() {
        System.setProperty("resource-store.test.forbid-real-writes", "true");
        try {
            assertThat(InnerTests.failures(
                                    InnerTests.execute(false, Guarded.class).allEvents())
                            .values())
                    .singleElement()
                    .asString()
                    .contains(
                            "forbidRealWrites refused 2 changes",
                            Path.of("none/before") + "'",
                            Path.of("none/after") + "'");
        } finally {
            System.clearProperty("resource-store.test.forbid-real-writes");
        }

        assertThatThrownBy(() -> onPool(() -> Files.deleteIfExists(FORBIDDEN)))
                .hasMessageContaining("forbidRealWrites");
    }
}
