package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.s3.S3StoreAutoConfiguration;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** A bucket on the Ceph that {@code .ci/test-on-ceph} starts, and stores on it that are set up by properties alone. */
final class Ceph implements AutoCloseable {

    static final String BEST_EFFORT = "s3.best-effort-conditions=true";

    static final String STRICT = "s3.best-effort-conditions=false";

    final String bucket = "test-" + UUID.randomUUID();

    /** What another tool would use. */
    final S3Client client = clientBuilder()
            .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false))
            .build();

    private final List<ConfigurableApplicationContext> contexts = new ArrayList<>();

    Ceph(boolean versioned) {
        client.createBucket(request -> request.bucket(bucket));
        if (versioned) {
            setVersioning("Enabled");
        }
    }

    static S3ClientBuilder clientBuilder() {
        return S3ProxyServer.clientBuilder(endpoint(Integer.getInteger("ceph.port")))
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("test", "testtest")));
    }

    void setVersioning(String status) {
        client.putBucketVersioning(
                request -> request.bucket(bucket).versioningConfiguration(versioning -> versioning.status(status)));
    }

    private static URI endpoint(Integer port) {
        return URI.create("http://127.0.0.1:" + Objects.requireNonNull(port, "Run this with .ci/test-on-ceph"));
    }

    /** Names a place to a {@link Worker}. */
    String place(String prefix) {
        return "ceph:" + Integer.getInteger("ceph.port") + ":" + bucket + "/" + prefix;
    }

    ResourceStore store(String prefix, String... properties) {
        ConfigurableApplicationContext context = start(place(prefix), properties);
        contexts.add(context);
        return context.getBean(ResourceStore.class);
    }

    static ConfigurableApplicationContext start(String place, String... properties) {
        String[] parts = place.split(":", 3);
        Stream<String> settings = Stream.of(
                "location=s3://" + parts[2],
                "s3.endpoint=" + endpoint(Integer.valueOf(parts[1])),
                "s3.region=us-east-1",
                "s3.path-style=true");
        return new SpringApplicationBuilder(ResourceStoreAutoConfiguration.class, S3StoreAutoConfiguration.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .properties(
                        "logging.level.root=error",
                        "resource-store.s3.access-key=test",
                        "resource-store.s3.secret-key=testtest")
                .run(Stream.concat(settings, Stream.of(properties))
                        .map(setting -> "--resource-store." + setting)
                        .toArray(String[]::new));
    }

    void assertNothingIsLeftBehind() {
        assertThat(client.listMultipartUploads(request -> request.bucket(bucket))
                        .uploads())
                .isEmpty();
        assertThat(client.listObjectVersionsPaginator(request -> request.bucket(bucket)))
                .allSatisfy(page -> {
                    assertThat(page.versions())
                            .noneMatch(version -> version.key().contains(".resource-store-"));
                    assertThat(page.deleteMarkers())
                            .noneMatch(marker -> marker.key().contains(".resource-store-"));
                });
    }

    @Override
    public void close() {
        contexts.forEach(ConfigurableApplicationContext::close);
        client.close();
    }
}
