package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

class S3StoreAutoConfigurationTest {

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    S3StoreAutoConfigurationTest() throws IOException {}

    @Test
    void startUpMakesNoRequestAndShutdownClosesTheClient() {
        AtomicReference<ResourceStore> store = new AtomicReference<>();

        s3.runner().run(context -> {
            store.set(context.getBean(ResourceStore.class));
            assertThat(s3.requests).isEmpty();
            store.get().delete("a");
        });

        assertThatThrownBy(() -> store.get().delete("a"))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("shut down");
    }

    @Test
    void theApplicationsClientIsUsed() {
        s3.runner()
                .withBean(
                        S3Client.class,
                        () -> S3Client.builder()
                                .endpointOverride(s3.endpoint())
                                .region(Region.EU_WEST_1)
                                .forcePathStyle(true)
                                .credentialsProvider(StaticCredentialsProvider.create(
                                        AwsBasicCredentials.create("OWNCLIENT", "dummy")))
                                .build())
                .run(context -> context.getBean(ResourceStore.class).delete("a"));

        assertThat(s3.requests.get(0).header("Authorization")).contains("OWNCLIENT", "eu-west-1");
    }

    @Test
    void anEmptyValueAndARelaxedNameAreNoMistakes() {
        s3.runner()
                .withPropertyValues(
                        "resource-store.s3.checksum-mode=${NO_SUCH_VARIABLE:}", "resource-store.s3.partSize=8MB")
                .run(context -> assertThat(context).hasSingleBean(ResourceStore.class));
    }

    @Test
    void aMisspeltKeyIsNamedWithoutItsValue() {
        s3.runner()
                .withPropertyValues("resource-store.s3.sesion-token=hunter2")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageStartingWith(
                                "resource-store.s3.sesion-token is not a known property. Correct or remove it.")
                        .hasMessageContaining("session-token")
                        .hasMessageNotContaining("hunter2"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "location=s3:bucket|must look like s3://bucket",
                "location=s3://bucket/../x|\"..\" segment",
                "s3.part-size=1MB|from 5MB",
                "s3.concurrency=0|at least 1",
                "s3.region[0]=x|s3.region[0] is not a known property",
                "stores.cold.read-only[0]=true|read-only[0] is not a known property",
                "s3.public-endpoint=files|public-endpoint must look like",
                "s3.storage-class=a b|must look like STANDARD_IA",
                "s3.encryption=rot13|resource-store.s3.encryption",
                "stores.cold.s3.endpiont=x|stores.cold.s3.endpiont is not a known property",
                "stores.cold.s33.endpoint=x|stores.cold.s33.endpoint is not a known property",
                "s3.secret-key=|Set both",
                "s3.endpoint=localhost:9000|https://host:port"
            })
    void aMistakeStopsStartUp(String property, String message) {
        s3.runner()
                .withPropertyValues("resource-store." + property)
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(message));
    }
}
