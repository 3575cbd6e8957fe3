package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

class ParallelTest {

    @Test
    void testsThatShareAContextNeverSeeEachOthersFiles() {
        EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "6")
                .selectors(DiscoverySelectors.selectClass(One.class), DiscoverySelectors.selectClass(Two.class))
                .execute()
                .testEvents()
                .assertStatistics(tests -> tests.succeeded(40).failed(0));
    }

    @SpringBootTest(classes = Application.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
    @AutoConfigureTestResourceStore
    static class One {
        @RepeatedTest(20)
        void writesFromOtherThreads(@Autowired CapturingResourceStore store, @Value("${local.server.port}") int port)
                throws Exception {
            String name = UUID.randomUUID().toString();
            HttpRequest post = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/notes/" + name))
                    .POST(HttpRequest.BodyPublishers.noBody())
                    .build();

            HttpClient.newHttpClient().send(post, HttpResponse.BodyHandlers.discarding());
            ExecutorService pool = Executors.newSingleThreadExecutor();
            pool.submit(() -> store.writeString(name, "")).get();
            pool.shutdown();

            assertThat(store).hasOnlyFiles("notes/" + name, name);
        }
    }

    static class Two extends One {}
}
