package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.testbed.EverydayCalls;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ConfigurableApplicationContext;
import software.amazon.awssdk.core.util.VersionInfo;

class OldestVersionsTest {

    @Test
    void theEverydayCallsWorkOnS3() throws Exception {
        try (S3ProxyServer server = new S3ProxyServer();
                ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class)
                        .properties("resource-store.location=s3://bucket/oldest")
                        .run(server.arguments().toArray(String[]::new))) {
            ResourceStore store = context.getBean(ResourceStore.class);
            EverydayCalls.all(store);
            EverydayCalls.conditions(store);
            try (InputStream in = store.signDownload("counter", Duration.ofMinutes(1))
                    .uri()
                    .toURL()
                    .openStream()) {
                assertThat(in).hasContent("2");
            }
        }

        assertThat(SpringBootVersion.getVersion()).isEqualTo("3.4.0");
        assertThat(VersionInfo.class.getField("SDK_VERSION").get(null)).isEqualTo("2.31.40");
    }

    @Test
    void andOnDisk(@TempDir Path folder) {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class)
                .properties("resource-store.location=" + folder)
                .run()) {
            EverydayCalls.all(context.getBean(ResourceStore.class));
        }
    }

    @Nested
    @SpringBootTest(classes = Application.class)
    @AutoConfigureTestResourceStore(mount = "data")
    class WithTheTestStore {

        @RepeatedTest(2)
        void aMountCapturesAFile(@Autowired CapturingResourceStore store) throws IOException {
            Files.writeString(Path.of("data/a"), "1", StandardOpenOption.CREATE_NEW);

            assertThat(store).hasOnlyFiles("a");
        }
    }

    @Nested
    @ExtendWith(ResourceStoreExtension.class)
    class WithoutSpring {

        @Test
        void theExtensionGivesAStore(CapturingResourceStore store) {
            EverydayCalls.all(store);
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Application {}
}
