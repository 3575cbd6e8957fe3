package io.github.resourcestore.s3;

import io.github.resourcestore.autoconfigure.StorageBackendFactory;
import io.github.resourcestore.autoconfigure.internal.store.StoreAwareFactory;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.s3.internal.capability.BestEffort;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.config.LazyS3Client;
import io.github.resourcestore.s3.internal.config.S3Properties;
import io.github.resourcestore.s3.internal.config.StoreS3Overrides;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * Creates S3 back ends. They share the application's {@code S3Client} bean, or else one client that this factory
 * builds. A store whose own properties set up a client gets a client to itself.
 */
final class S3BackendFactory implements StorageBackendFactory, StoreAwareFactory, AutoCloseable {
    private static final Pattern LOCATION = Pattern.compile("(?i:s3)://([A-Za-z0-9._-]+)(?:/(.*))?");

    private final S3Properties shared;
    private final ObjectProvider<S3Client> applicationClient;
    private final Environment environment;
    private final LazyS3Client sharedClient;
    private final List<LazyS3Client> storesClients = new CopyOnWriteArrayList<>();

    S3BackendFactory(S3Properties shared, ObjectProvider<S3Client> applicationClient, Environment environment) {
        this.shared = shared;
        this.applicationClient = applicationClient;
        this.environment = environment;
        this.sharedClient = new LazyS3Client(shared);
    }

    @Override
    public String scheme() {
        return "s3";
    }

    @Override
    public StorageBackend create(String location) {
        return create(location, null);
    }

    @Override
    public StorageBackend create(String location, @Nullable String store) {
        Matcher parts = LOCATION.matcher(location);
        Assert.isTrue(parts.matches(), "it must look like s3://bucket or s3://bucket/prefix");
        S3Client given = applicationClient.getIfAvailable();
        Supplier<S3Client> client = given != null ? () -> given : sharedClient;
        S3Properties properties = shared;
        String prefix = S3Properties.PREFIX;
        if (store != null) {
            StoreS3Overrides own = new StoreS3Overrides(environment, store);
            properties = own.over(shared);
            prefix = own.prefixForErrors();
            if (own.needsOwnClient(given != null)) {
                LazyS3Client storesClient = new LazyS3Client(properties);
                storesClients.add(storesClient);
                client = storesClient;
            }
        }
        String directory = Objects.requireNonNullElse(parts.group(2), "");
        boolean applicationsClient = !(client instanceof LazyS3Client);
        Bucket bucket =
                new Bucket(client, applicationsClient, parts.group(1), directory, properties.bucketSettings(prefix));
        return new S3Backend(bucket, BestEffort.of(properties.bestEffortConditions()));
    }

    @Override
    public void close() {
        sharedClient.close();
        storesClients.forEach(LazyS3Client::close);
    }
}
