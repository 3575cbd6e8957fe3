package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.github.resourcestore.ResourceStore;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** The real stores with Actuator, and the SDK with the HTTP client versions that this Boot line manages. */
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "resource-store.location=memory:",
            "resource-store.stores.bucket.location=s3://bucket",
            "resource-store.s3.region=us-east-1",
            "resource-store.s3.path-style=true",
            "resource-store.s3.access-key=dummy",
            "resource-store.s3.secret-key=dummy",
            "management.endpoint.health.show-details=always"
        })
class ProductionTest {

    private static HttpServer emptyBucket;

    @DynamicPropertySource
    static void startBucket(DynamicPropertyRegistry properties) throws IOException {
        emptyBucket = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        emptyBucket.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write("<ListBucketResult/>".getBytes(UTF_8));
            }
        });
        // Its thread is then a daemon too, and lets ahead-of-time processing end, which calls no @AfterAll method.
        Thread starter = new Thread(emptyBucket::start);
        starter.setDaemon(true);
        starter.start();
        properties.add(
                "resource-store.s3.endpoint",
                () -> "http://127.0.0.1:" + emptyBucket.getAddress().getPort());
    }

    @AfterAll
    static void stopBucket() {
        emptyBucket.stop(0);
    }

    @Test
    void eachStoreReportsItsHealth(@Value("${local.server.port}") int port) throws Exception {
        HttpRequest get = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port + "/actuator/health/resourceStore"))
                .build();

        String health = HttpClient.newHttpClient()
                .send(get, HttpResponse.BodyHandlers.ofString())
                .body();

        assertThat(health).contains("\"UP\"", "memory:", "s3://bucket/").doesNotContain("DOWN");
    }

    @Test
    void operationsAreMeasured(@Autowired ResourceStore store, @Autowired MeterRegistry meters) {
        store.writeString("a", "123");

        assertThat(meters.get("resource.store.operation")
                        .tags("operation", "write", "outcome", "success")
                        .timer()
                        .count())
                .isEqualTo(1);
        assertThat(meters.get("resource.store.bytes").counter().count()).isEqualTo(3);
    }
}
