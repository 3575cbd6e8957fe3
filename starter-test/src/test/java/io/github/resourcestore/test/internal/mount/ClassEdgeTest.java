package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;

/** What runs at the edges of a class, or beside its own methods, has the mount too. */
@ExtendWith(RealFolder.class)
class ClassEdgeTest {

    private static final Path DATA = RealFolder.PATH;

    abstract static class ExpectsAFixture {

        @RepeatedTest(2)
        void hasIt(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("fixture");
            RealFolder.empty();
        }
    }

    @ResourceStoreTest(mount = RealFolder.NAME, properties = "edge=constructor")
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class OneInstance extends ExpectsAFixture {

        OneInstance() {
            RealFolder.empty();
            RealFolder.write("fixture", "");
        }
    }

    @Test
    void theConstructorOfAnInstanceForTheWholeClass() {
        InnerTests.assertPassInOrder(4, OneInstance.class, OneInstance.class);
    }

    @ResourceStoreTest(mount = RealFolder.NAME)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class CannotBeMade extends ExpectsAFixture {

        CannotBeMade() {
            throw new IllegalStateException("no instance");
        }
    }

    @Test
    void aConstructorThatFailsLeavesNoMount() {
        assertThat(InnerTests.failures(
                        InnerTests.execute(false, CannotBeMade.class).allEvents()))
                .hasSize(1);

        assertThat(RealFolder.names()).containsExactly("real.txt");
    }

    @ResourceStoreTest(mount = RealFolder.NAME)
    static class ClosesAField {

        @AutoClose
        static final AutoCloseable WORKSPACE = RealFolder::empty;

        @Test
        void hasTheMount() {
            assertThat(RealFolder.names()).isEmpty();
        }
    }

    @Test
    void aFieldThatJunitCloses() {
        InnerTests.assertPassInOrder(1, ClosesAField.class);

        assertThat(RealFolder.names()).containsExactly("real.txt");
    }

    @ResourceStoreTest
    static class MountsUnderATimeout extends ExpectsAFixture {

        @BeforeAll
        @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        static void mount(@Autowired CapturingResourceStore store) {
            store.mount(DATA);
            RealFolder.write("fixture", "");
        }

        @AfterAll
        static void cleanUp() {
            RealFolder.empty();
        }
    }

    @Test
    void aSetUpOnTheThreadOfATimeout() {
        InnerTests.assertPassInOrder(2, MountsUnderATimeout.class);
    }

    @ResourceStoreTest(mount = RealFolder.NAME, properties = "edge=nested")
    static class OnlyNestedTests {

        @BeforeAll
        static void setUp() {
            RealFolder.write("fixture", "");
        }

        @AfterAll
        static void cleanUp() {
            RealFolder.empty();
        }

        @Nested
        class InTheSameContext extends ExpectsAFixture {}

        @Nested
        @TestPropertySource(properties = "another=context")
        class InAnotherContext extends ExpectsAFixture {}
    }

    @Test
    void nestedClassesHaveTheFixturesWhetherOrNotTheirContextsWereCached() {
        InnerTests.assertPassInOrder(8, OnlyNestedTests.class, OnlyNestedTests.class);
    }

    @ResourceStoreTest(value = ThreadPoolTaskExecutor.class, mount = RealFolder.NAME)
    static class HasAnExecutor {

        @Test
        void writesToItsOwnStore(@Autowired ThreadPoolTaskExecutor executor, @Autowired CapturingResourceStore store)
                throws Exception {
            executor.submit(() -> RealFolder.write("a", "")).get();

            assertThat(store).hasOnlyFiles("a");
        }

        @Nested
        @TestPropertySource(properties = "another=context")
        class InAnotherContext {

            @Test
            void writesToThatOnesStore(
                    @Autowired ThreadPoolTaskExecutor executor, @Autowired CapturingResourceStore store)
                    throws Exception {
                executor.submit(() -> RealFolder.write("b", "")).get();

                assertThat(store).hasOnlyFiles("b");
            }
        }
    }

    @Test
    void theExecutorOfANestedClasssContextIsNotTheOuterOnes() {
        InnerTests.assertPassInOrder(2, HasAnExecutor.class);
    }

    @ResourceStoreTest(mount = RealFolder.NAME, properties = "edge=dirty")
    static class WarmsTheCache extends ExpectsAFixture {

        @BeforeAll
        static void setUp() {
            RealFolder.write("fixture", "");
        }
    }

    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    static class LoadsItsContextAgain extends WarmsTheCache {}

    @Test
    void soHasAContextThatIsLoadedAgain() {
        InnerTests.assertPassInOrder(6, LoadsItsContextAgain.class, WarmsTheCache.class, LoadsItsContextAgain.class);
    }

    @ResourceStoreTest(mount = RealFolder.NAME, properties = "edge=stream")
    static class OpensAFileTooEarly {

        static Writer log;

        @BeforeAll
        static void open() throws IOException {
            log = Files.newBufferedWriter(DATA.resolve("early.log"));
        }

        @Test
        void hasTheFile() {
            assertThat(RealFolder.names()).containsExactly("early.log");
        }

        @AfterAll
        static void close() throws IOException {
            log.close();
        }
    }

    @Test
    void aFileThatIsOpenForWritingAsTheContextStartsFailsTheClass() {
        assertThat(InnerTests.failures(InnerTests.execute(false, OpensAFileTooEarly.class)
                                .allEvents())
                        .values())
                .singleElement()
                .asString()
                .contains("still open for writing when the context started", "early.log", "@Autowired parameter");
    }

    @ResourceStoreTest(mount = RealFolder.NAME)
    static class TakesItsCasesFromAFile {

        @ParameterizedTest
        @CsvFileSource(files = RealFolder.NAME + "/real.txt")
        void getsTheRealLines(String line) {
            assertThat(line).isNotEmpty();
            assertThat(RealFolder.names()).isEmpty();
        }
    }

    @Test
    void junitsOwnFileOfCasesStaysReal() {
        InnerTests.assertPassInOrder(1, TakesItsCasesFromAFile.class);
    }

    static class Journal {

        final Writer log = new FileWriter(DATA.resolve("log").toFile(), UTF_8, true);

        Journal() throws IOException {
            log.append("started;").flush();
        }
    }

    @ResourceStoreTest(value = Journal.class, mount = RealFolder.NAME)
    static class OverwritesAnOpenLog {

        @ParameterizedTest
        @ValueSource(strings = {"longer than the start", "", "as long;", "x"})
        void findsItAsItStarted(String text) {
            assertThat(DATA.resolve("log")).hasContent("started;");
            RealFolder.write("log", text);
        }
    }

    @Test
    void aLogThatABeanKeepsOpenIsPutBack() {
        InnerTests.assertPassInOrder(4, OverwritesAnOpenLog.class);
    }
}
