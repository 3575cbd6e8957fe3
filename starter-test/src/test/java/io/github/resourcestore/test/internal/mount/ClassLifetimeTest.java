package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;

/** A class has its mount from before its set-up until after its clean-up, whether or not its context has started. */
@ExtendWith(RealFolder.class)
class ClassLifetimeTest {

    private static final Path DATA = RealFolder.PATH;
    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

    @ResourceStoreTest(properties = "app.data=file:" + RealFolder.NAME, mount = "${app.data}")
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class WithoutFixtures {

        @Test
        void hasOnlyTheSeed(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("README.txt", "2026/01.csv");
        }
    }

    @ResourceStoreTest(properties = "app.data=file:" + RealFolder.NAME, mount = "${app.data}")
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class WithFixtures {

        final List<String> seenByTheConstructor = RealFolder.names();

        @BeforeAll
        static void setUp() throws IOException {
            Files.delete(DATA.resolve("README.txt"));
            Files.createDirectory(DATA.resolve("old"));
            RealFolder.write("old/fixture", "fixture");
            Files.setLastModifiedTime(DATA.resolve("old"), LONG_AGO);
        }

        @RepeatedTest(3)
        void hasThem(@Autowired CapturingResourceStore store) throws IOException {
            assertThat(seenByTheConstructor).doesNotContain("real.txt");
            assertThat(store).hasOnlyFiles("old/fixture", "2026/01.csv");
            assertThat(Files.getLastModifiedTime(DATA.resolve("old"))).isEqualTo(LONG_AGO);
            Files.delete(DATA.resolve("old/fixture"));
        }

        @AfterAll
        static void cleanUp() {
            assertThat(RealFolder.names()).containsExactly("2026", "old");
            RealFolder.empty();
        }
    }

    @Test
    void fixturesAreTheSameBeforeTheContextHasStartedAndAfterAndReachNoOtherClass() {
        InnerTests.assertPassInOrder(7, WithFixtures.class, WithoutFixtures.class, WithFixtures.class);
    }

    @TestPropertySource(properties = "other=context")
    static class InAnotherContext extends WithFixtures {}

    @TestPropertySource(properties = "other=context")
    static class AlsoInAnotherContext extends WithFixtures {}

    @TestPropertySource(properties = "third=context")
    static class InAThirdContext extends WithFixtures {}

    @RepeatedTest(5)
    void soAreTheyInParallel() {
        EngineExecutionResults results = InnerTests.execute(
                true, InAnotherContext.class, AlsoInAnotherContext.class, InAThirdContext.class, WithALazyBean.class);

        assertThat(InnerTests.failures(results.allEvents())).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(12);
    }

    @Lazy
    static class Workshop {

        final Writer log;

        Workshop() throws IOException {
            RealFolder.empty();
            Files.createDirectories(DATA.resolve("work/empty"));
            log = new FileWriter(DATA.resolve("log").toFile(), UTF_8, true);
            log.append("started;").flush();
        }
    }

    @ResourceStoreTest(value = Workshop.class, mount = RealFolder.NAME)
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class WithALazyBean {

        @Autowired
        Workshop workshop;

        @RepeatedTest(3)
        void findsWhatItLeft(@Autowired CapturingResourceStore store) throws IOException {
            workshop.log.append("test").flush();

            assertThat(store).hasOnlyFiles("log").file("log").hasContent("started;test");
            assertThat(RealFolder.names()).containsExactly("log", "work");
            assertThat(DATA.resolve("work/empty")).isEmptyDirectory();
            RealFolder.empty();
        }
    }

    @TestPropertySource(properties = "run=alone")
    static class WithALazyBeanAlone extends WithALazyBean {}

    @Test
    void aLazyBeanThatIsInjectedStartsOnTheMount() {
        InnerTests.assertPassInOrder(6, WithALazyBeanAlone.class, WithALazyBeanAlone.class);
    }

    @ResourceStoreTest(Workshop.class)
    static class MountedByHand {

        @RepeatedTest(3)
        void findsWhatTheLazyBeanLeft(@Autowired CapturingResourceStore store, ApplicationContext context)
                throws IOException {
            store.mount(DATA);
            context.getBean(Workshop.class);

            assertThat(DATA.resolve("work/empty")).isEmptyDirectory();
            assertThat(store).hasOnlyFiles("log").file("log").hasContent("started;");
            Files.delete(DATA.resolve("work/empty"));
        }
    }

    @ResourceStoreTest
    static class MountedForTheClass {

        @BeforeAll
        static void mount(@Autowired CapturingResourceStore store) {
            store.mount(DATA);
        }

        @RepeatedTest(2)
        void hasIt() {
            assertThat(RealFolder.names()).isEmpty();
            RealFolder.write("a", "");
        }

        @AfterAll
        static void cleanUp() {
            RealFolder.empty();
        }
    }

    @Test
    void aMountByHandKeepsTheseToo() {
        InnerTests.assertPassInOrder(5, MountedByHand.class, MountedForTheClass.class);
    }

    @ResourceStoreTest(
            properties = "spring.config.import=file:" + RealFolder.NAME + "/app.properties",
            mount = {RealFolder.NAME, "/other=${app.other}"})
    @AutoConfigureTestResourceStore(seed = "file:" + RealFolder.NAME)
    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    static class Configured {

        @BeforeAll
        static void setUp() throws IOException {
            Files.delete(DATA.resolve("app.properties"));
            Files.writeString(Path.of("/no/such/other/a"), "");
        }

        @RepeatedTest(2)
        void hasReadTheRealFiles(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("real.txt", "other/a");
        }
    }

    @Test
    void configurationFilesAndSeedsAreReadFromTheRealFolder() throws IOException {
        Path configuration = RealFolder.write("app.properties", "app.other=/no/such/other");

        InnerTests.assertPassInOrder(2, Configured.class);

        Files.delete(configuration);
    }

    @ResourceStoreTest(mount = "${app.late}")
    static class KnownTooLate {

        static final Path LATE = Path.of("src/test/resources/fixtures/none");

        @DynamicPropertySource
        static void properties(DynamicPropertyRegistry registry) {
            registry.add("app.late", LATE::toString);
        }

        @BeforeAll
        static void setUp() throws IOException {
            Files.deleteIfExists(LATE.resolve("a"));
        }

        @Test
        void hasItsMount() {
            assertThat(LATE).isEmptyDirectory();
        }
    }

    @Test
    void aChangeBeforeTheMountCanBeKnownFailsTheClass() {
        assertThat(InnerTests.failures(
                                InnerTests.execute(false, KnownTooLate.class).allEvents())
                        .values())
                .singleElement()
                .asString()
                .contains(
                        "was changed before the context had started",
                        Path.of("fixtures/none/a").toString(),
                        "an @Autowired parameter");
    }
}
