package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.autoconfigure.StorageBackendFactory;
import io.github.resourcestore.s3.S3StoreAutoConfiguration;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The test starter and the S3 starter together. */
class SwappedS3IT {
    @Test
    void withTheTestStoreNoRegionCredentialsOrClientAreNeeded() throws IOException {
        try (ServerSocketChannel s3 =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            s3.configureBlocking(false);
            new ApplicationContextRunner()
                    .withConfiguration(
                            AutoConfigurations.of(ResourceStoreAutoConfiguration.class, S3StoreAutoConfiguration.class))
                    .withUserConfiguration(ResourceStoreTestConfiguration.class)
                    .withPropertyValues(
                            "resource-store.location=s3://bucket/prefix",
                            "resource-store.s3.endpoint=http://127.0.0.1:"
                                    + s3.socket().getLocalPort())
                    .run(context -> {
                        context.getBean(CapturingResourceStore.class).writeBytes("a", new byte[1]);

                        assertThat(context.getBean(StorageBackendFactory.class))
                                .extracting("sharedClient.client")
                                .isNull();
                        assertThat(s3.accept()).isNull();
                    });
        }
    }
}
