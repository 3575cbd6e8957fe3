package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.s3.S3StoreAutoConfiguration;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import software.amazon.awssdk.services.s3.S3Client;

/** The everyday calls need no setting but the server's address. */
@ExtendWith(OutputCaptureExtension.class)
class S3MockIT {

    static List<String> versions() {
        return List.of(System.getProperty("s3mock.versions").split(","));
    }

    @ParameterizedTest
    @MethodSource("versions")
    void directlyAndThroughARelayThatDropsConditionsFromDeletes(
            String version, @TempDir Path folder, CapturedOutput log) throws Exception {
        try (S3MockServer server = new S3MockServer(version, folder);
                S3Client client = S3ProxyServer.client(server.endpoint);
                ConditionDroppingRelay relay = new ConditionDroppingRelay(server.endpoint)) {
            client.createBucket(request -> request.bucket("bucket"));

            runOn(server.endpoint, "direct");
            runOn(relay.endpoint(), "relayed");

            assertThat(relay.dropped).hasPositiveValue();
            assertThat(log.getAll())
                    .containsOnlyOnce(
                            "In s3://bucket/relayed/, this S3 server does not enforce If-Match on DeleteObject");
            assertThat(client.listObjectsV2(request -> request.bucket("bucket")).contents())
                    .isNotEmpty()
                    .noneMatch(object -> object.key().contains(".resource-store-"));
        }
    }

    private static void runOn(URI endpoint, String prefix) {
        new ApplicationContextRunner()
                .withConfiguration(
                        AutoConfigurations.of(ResourceStoreAutoConfiguration.class, S3StoreAutoConfiguration.class))
                .withPropertyValues(
                        "resource-store.location=s3://bucket/" + prefix,
                        "resource-store.s3.endpoint=" + endpoint,
                        "resource-store.s3.region=us-east-1",
                        "resource-store.s3.path-style=true",
                        "resource-store.s3.access-key=dummy",
                        "resource-store.s3.secret-key=dummy")
                .run(context -> {
                    EverydayCalls.all(context.getBean(ResourceStore.class));
                    EverydayCalls.conditions(context.getBean(ResourceStore.class));
                });
    }
}
