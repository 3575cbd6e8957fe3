package com.example.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** In the second run, on a context that was generated ahead of time. */
@SpringBootTest(
        properties = {
            "resource-store.location=memory:",
            "resource-store.stores.bucket.location=s3://bucket/aot",
            "resource-store.s3.region=us-east-1",
            "resource-store.s3.path-style=true",
            "resource-store.s3.access-key=dummy",
            "resource-store.s3.secret-key=dummy"
        })
class AheadOfTimeTest {

    private static S3ProxyServer server;

    @BeforeAll
    static void startServer() throws Exception {
        server = new S3ProxyServer();
    }

    @DynamicPropertySource
    static void endpoint(DynamicPropertyRegistry properties) {
        // Processing starts no server, and makes no request.
        properties.add("resource-store.s3.endpoint", () -> server == null ? "http://127.0.0.1:1" : server.endpoint());
    }

    @AfterAll
    static void stopServer() throws IOException {
        server.close();
    }

    @Test
    void theDefaultStoreAndANamedOneOnS3Work(@Autowired ApplicationContext context) throws IOException {
        context.getBean(ResourceStore.class).writeString("in/a.csv", "default");
        context.getBean("bucket", ResourceStore.class)
                .writeViaLocalFile("in/a.csv", file -> Files.writeString(file, "s3"));

        assertThat(context.getResources("store:in/*.csv"))
                .extracting(file -> file.getContentAsString(UTF_8))
                .containsExactly("default");
        assertThat(context.getResources("store://bucket/in/*.csv"))
                .extracting(file -> file.getContentAsString(UTF_8))
                .containsExactly("s3");
    }
}
