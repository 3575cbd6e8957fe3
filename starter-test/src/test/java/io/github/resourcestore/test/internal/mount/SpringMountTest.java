package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.testkit.engine.Events;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.test.annotation.DirtiesContext;

/** Mounts through the annotations, from a context's start to its end, and beside other tests. */
class SpringMountTest {

    private static final Path DATA = Path.of("/no/such/place/app");

    private static void assertPasses(int tests, boolean parallel, Class<?>... classes) {
        Events events = InnerTests.run(parallel, classes);
        assertThat(InnerTests.failures(events)).isEmpty();
        events.assertStatistics(all -> all.succeeded(tests));
        assertThat(DATA).doesNotExist();
    }

    /** Depends on no store, and keeps its log open. */
    static class Legacy implements AutoCloseable {
        final String readme = Files.readString(DATA.resolve("README.txt"));
        final Writer log = new FileWriter(DATA.resolve("app.log").toFile(), UTF_8, true);

        Legacy() throws IOException {
            log("started;");
        }

        final void log(String line) throws IOException {
            log.write(line);
            log.flush();
        }

        @Override
        public void close() throws IOException {
            log.close();
            Files.writeString(DATA.resolve("stopped"), "");
        }
    }

    @ResourceStoreTest(
            value = Legacy.class,
            properties = {"resource-store.stores.inbox.location=memory:", "app.inbox=file:/no/such/place/inbox"},
            mount = "inbox=${app.inbox}")
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders", mount = "/no/such/place/app")
    static class Annotated {
        @BeforeAll
        static void setUp(@Autowired CapturingResourceStore store) throws IOException {
            Files.writeString(DATA.resolve("class"), "");
        }

        @RepeatedTest(4)
        void startsFromWhatStartUpLeft(
                @Autowired CapturingResourceStore store,
                @Qualifier("inbox") CapturingResourceStore inbox,
                @Autowired Legacy legacy)
                throws IOException {
            assertThat(store).hasOperationsExactly().hasOnlyFiles("README.txt", "2026/01.csv", "app.log", "class");
            legacy.log("test");
            Files.move(DATA.resolve("README.txt"), Path.of("/no/such/place/inbox/a"));

            assertThat(store).file("app.log").hasContent("started;test");
            assertThat(inbox).file("a").hasContent(legacy.readme);
        }
    }

    @ExtendWith(ResourceStoreExtension.class)
    static class ByHand {
        @RepeatedTest(8)
        void hasThePlaceToItself(CapturingResourceStore store, RepetitionInfo turn) throws IOException {
            store.mount(turn.getCurrentRepetition() % 2 == 0 ? DATA : DATA.getParent());
            Files.createDirectories(DATA);

            for (int number = 0; number < 20; number++) {
                Files.writeString(DATA.resolve("own"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }

            assertThat(DATA.toFile().list()).containsExactly("own");
            assertThat(DATA.resolve("own")).hasSize(20);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void testsWhoseMountsOverlapTakeTurns(boolean parallel) {
        assertPasses(12, parallel, ByHand.class, Annotated.class);
    }

    @ResourceStoreTest(value = Legacy.class, mount = "/no/such/place/app")
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    @DirtiesContext
    static class Closing {
        @Test
        void fails(@Autowired CapturingResourceStore store) throws IOException {
            Files.readString(DATA.resolve("READMY.txt"));
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMountEndsWithAFailedTestServesShutDownAndLeavesNoFolder(CapturedOutput output) throws IOException {
        List<Path> before = DirectFiles.entries(MountRuntime.get().area().root());

        Throwable failure = InnerTests.failures(InnerTests.run(Closing.class)).get("fails(CapturingResourceStore)");

        assertThat(failure).hasMessage(DATA.resolve("READMY.txt").toString());
        assertThat(failure.getSuppressed()).singleElement().asString().contains("Nearest files:\n  'README.txt'");
        assertThat(output).doesNotContain("stopped");
        assertThat(DATA).doesNotExist();
        assertThat(DirectFiles.entries(MountRuntime.get().area().root())).isSubsetOf(before);
    }

    @ResourceStoreTest(value = Legacy.class, mount = "/no/such/place/app")
    static class Unseeded {
        @Test
        void cannotStart(@Autowired Legacy legacy) {
            assertThat(legacy).isNull();
        }
    }

    @ResourceStoreTest(mount = "${no.such.property}")
    static class Unresolved extends Unseeded {}

    @ResourceStoreTest(mount = "inbx=/a")
    static class Misnamed extends Unseeded {}

    static Stream<Arguments> brokenContexts() {
        return Stream.of(
                Arguments.of(Unseeded.class, "@AutoConfigureTestResourceStore(seed = "),
                Arguments.of(Unresolved.class, "no.such.property"),
                Arguments.of(Misnamed.class, "The mount \"inbx=/a\" has no store to go into"));
    }

    @ParameterizedTest
    @MethodSource("brokenContexts")
    void aContextThatCannotStartSaysWhyAndKeepsNoMount(Class<?> testClass, String reason) {
        assertThat(InnerTests.failures(InnerTests.run(testClass)).values())
                .singleElement()
                .satisfies(failure -> assertThat(failure).hasStackTraceContaining(reason));
        assertThat(DATA).doesNotExist();
    }
}
