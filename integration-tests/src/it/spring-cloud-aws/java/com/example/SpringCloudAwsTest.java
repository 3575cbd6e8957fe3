package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.awspring.cloud.s3.S3Template;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.testbed.EverydayCalls;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import software.amazon.awssdk.core.util.VersionInfo;

@SpringBootTest
class SpringCloudAwsTest {

    @AutoClose
    static S3ProxyServer server;

    @DynamicPropertySource
    static void useTheServer(DynamicPropertyRegistry properties) throws IOException, InterruptedException {
        server = new S3ProxyServer();
        Map.of(
                        "spring.cloud.aws.s3.endpoint",
                        server.endpoint().toString(),
                        "spring.cloud.aws.s3.path-style-access-enabled",
                        "true",
                        "spring.cloud.aws.region.static",
                        "us-east-1",
                        "spring.cloud.aws.credentials.access-key",
                        "dummy",
                        "spring.cloud.aws.credentials.secret-key",
                        "dummy",
                        "resource-store.location",
                        "s3://bucket/theirs",
                        "resource-store.stores.own.location",
                        "s3://bucket/own")
                .forEach((name, value) -> properties.add(name, () -> value));
        for (String argument : server.arguments()) {
            String[] setting = argument.replace("--resource-store.", "resource-store.stores.own.")
                    .split("=", 2);
            properties.add(setting[0], () -> setting[1]);
        }
    }

    @Test
    void theStoreWorksThroughTheirClient(@Autowired ResourceStore store, @Autowired S3Template theirs)
            throws IOException {
        EverydayCalls.all(store);
        EverydayCalls.conditions(store);

        assertThat(theirs.download("bucket", "theirs/counter").getContentAsString(UTF_8))
                .isEqualTo("2");
        try (InputStream in = store.signDownload("counter", Duration.ofMinutes(1))
                .uri()
                .toURL()
                .openStream()) {
            assertThat(in).hasContent("2");
        }
    }

    @Test
    void andThroughOneOfItsOwnOnTheirSdk(@Autowired @Qualifier("own") ResourceStore own)
            throws ReflectiveOperationException {
        EverydayCalls.all(own);

        assertThat(VersionInfo.class.getField("SDK_VERSION").get(null)).isEqualTo("2.31.78");
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Application {}
}
