package io.github.resourcestore.testbed;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

class SignedOnDiskIT {
    @Test
    void curlFollowsSignedRequests(@TempDir Path root) throws Exception {
        try (SampleServer server = new SampleServer(root)) {
            // A worker without a server signs for the sample, which has the same folder and secret.
            try (ConfigurableApplicationContext worker = new SpringApplicationBuilder(
                            ResourceStoreAutoConfiguration.class)
                    .web(WebApplicationType.NONE)
                    .run(
                            "--resource-store.location=" + root,
                            SampleServer.SECRET,
                            "--resource-store.signing.base-url=" + server.address)) {
                SignedRequests.assertThatTheyWork(worker.getBean(ResourceStore.class));
            }
        }
    }
}
