package org.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.util.FileSystemUtils;

/** The application's test classes, which {@link RandomOrderTest} runs in a JVM of their own. */
final class InboxSuite {

    static final int TESTS = 37;

    private static final Path DATA = Path.of(System.getProperty("app.data", "unset"));
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Spring closes a dirty context even while a parallel class is using it. */
    private static final String WATCHING_CONTEXT = "the context with a watch service";

    private InboxSuite() {}

    /** Takes the seed of the order, and whether to run classes in parallel. */
    public static void main(String[] args) {
        List<Class<?>> classes = new ArrayList<>(
                List.of(Polled.class, Watched.class, WithFixtures.class, LazilyStarted.class, Dirtying.class));
        if (!Boolean.parseBoolean(args[1])) {
            // Beside a running class, these would see its mount.
            classes.addAll(List.of(AnotherContext.class, NoContext.class));
        }
        EngineExecutionResults results = EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.testclass.order.default", ClassOrderer.Random.class.getName())
                .configurationParameter("junit.jupiter.testmethod.order.default", MethodOrderer.Random.class.getName())
                .configurationParameter("junit.jupiter.execution.order.random.seed", args[0])
                .configurationParameter("junit.jupiter.execution.parallel.enabled", args[1])
                .configurationParameter("junit.jupiter.execution.parallel.mode.classes.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "4")
                .selectors(classes.stream().map(DiscoverySelectors::selectClass).toArray(DiscoverySelector[]::new))
                .execute();
        results.allEvents().failed().stream()
                .forEach(event -> event.getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow()
                        .printStackTrace());
        System.out.println(results.testEvents().succeeded().count() + " passed, "
                + results.allEvents().failed().count() + " failed");
        System.exit(0);
    }

    @SpringBootTest(classes = InboxApplication.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
    @AutoConfigureTestResourceStore(mount = "${app.data}")
    abstract static class WithTheApplication {

        @Autowired
        CapturingResourceStore store;

        @Autowired
        InboxApplication.Cache cache;

        @RepeatedTest(2)
        void archivesWhatArrives() {
            String name = UUID.randomUUID() + ".csv";
            store.given("in/" + name, "order");

            assertThat(store)
                    .eventually(PATIENCE, files -> files.file("done/" + name).hasContent("order"));
        }

        @Test
        void cleansUp() {
            store.given("tmp/old", "");

            assertThat(store).eventually(PATIENCE, files -> files.doesNotHaveFile("tmp/old"));
        }

        @Test
        void exportsLater(@Autowired InboxApplication.Exporter exporter) throws Exception {
            assertThat(exporter.export(new LinkedBlockingQueue<>(List.of("order")))
                            .get())
                    .exists();

            assertThat(exporter.export(new LinkedBlockingQueue<>())).isNotNull();
        }

        @RepeatedTest(2)
        void takesAnUpload(@Value("${local.server.port}") int port) throws Exception {
            assertThat(store).doesNotHaveFile("upload-1").file("lock");
            assertThat(cache.thumbnails).isEmptyDirectory();
            HttpRequest put = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/uploads/1"))
                    .PUT(HttpRequest.BodyPublishers.ofString("content"))
                    .build();

            HttpClient.newHttpClient().send(put, HttpResponse.BodyHandlers.discarding());

            assertThat(store).file("upload-1").hasContent("content");
        }
    }

    @DisabledInAotMode
    static class Polled extends WithTheApplication {}

    @TestPropertySource(properties = "app.watch=true")
    @ResourceLock(WATCHING_CONTEXT)
    @DisabledInAotMode
    static class Watched extends WithTheApplication {}

    @DisabledInAotMode
    static class WithFixtures extends WithTheApplication {

        @BeforeAll
        static void writeFixture() throws IOException {
            Files.writeString(DATA.resolve("prices.csv"), "fixture");
        }

        @RepeatedTest(2)
        void hasTheFixture() throws IOException {
            assertThat(store).file("prices.csv").hasContent("fixture");
            Files.delete(DATA.resolve("prices.csv"));
        }

        @AfterAll
        static void removeFixtures() throws IOException {
            Files.delete(DATA.resolve("prices.csv"));
            FileSystemUtils.deleteRecursively(DATA.resolve("cache"));
        }
    }

    @TestPropertySource(properties = "app.watch=true")
    @DirtiesContext
    @ResourceLock(WATCHING_CONTEXT)
    @DisabledInAotMode
    static class Dirtying extends WithTheApplication {}

    @SpringBootTest(classes = InboxApplication.class, properties = "spring.main.lazy-initialization=true")
    @AutoConfigureTestResourceStore(mount = "${app.data}")
    @DisabledInAotMode
    static class LazilyStarted {

        @Autowired
        InboxApplication.Cache cache;

        @RepeatedTest(3)
        void hasTheCachesFolder() throws IOException {
            assertThat(cache.thumbnails).isEmptyDirectory();
            Files.delete(cache.thumbnails);
        }
    }

    static class NoContext {

        @RepeatedTest(4)
        void seesTheRealFolder() {
            assertThat(DATA.resolve("in/real.csv")).hasContent("real");
        }
    }

    @ResourceStoreTest
    @DisabledInAotMode
    static class AnotherContext extends NoContext {}
}
