package io.github.resourcestore.s3.internal.config;

import io.github.resourcestore.s3.internal.client.SdkVersion;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpConfigurationOption;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.utils.AttributeMap;

/** A client that is set up from properties, and closed with the application. */
public final class LazyS3Client implements Supplier<S3Client>, AutoCloseable {
    /**
     * The pool is large because a download holds a connection for as long as its receiver takes. Connections are opened
     * only when they are needed.
     */
    private static final int CONNECTIONS = 1000;

    private final S3Properties properties;

    /** Guarded by {@code this}, as is {@code closed}. */
    private @Nullable S3Client client;

    private boolean closed;

    public LazyS3Client(S3Properties properties) {
        this.properties = properties;
    }

    /** Returns the client. It is built on first use, because looking for a region can already make a request. */
    @Override
    public synchronized S3Client get() {
        if (closed) {
            throw SdkClientException.create("the application has shut down");
        }
        if (client == null) {
            client = build();
        }
        return client;
    }

    private S3Client build() {
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(new HttpSettings(properties))
                .forcePathStyle(properties.pathStyle());
        if (properties.endpoint() != null) {
            builder.endpointOverride(properties.endpoint());
        }
        if (StringUtils.hasText(properties.region())) {
            builder.region(Region.of(properties.region()));
        }
        if (StringUtils.hasText(properties.accessKey())) {
            String token = properties.sessionToken();
            builder.credentialsProvider(StaticCredentialsProvider.create(
                    StringUtils.hasText(token)
                            ? AwsSessionCredentials.create(properties.accessKey(), properties.secretKey(), token)
                            : AwsBasicCredentials.create(properties.accessKey(), properties.secretKey())));
        }
        RequestChecksumCalculation checksums = properties.checksumMode();
        if (checksums != null) {
            builder.requestChecksumCalculation(checksums)
                    .responseChecksumValidation(ResponseChecksumValidation.valueOf(checksums.name()));
        }
        try {
            return builder.build();
        } catch (SdkClientException ex) {
            throw SdkClientException.create(
                    "could not set up the S3 client; is resource-store.s3.region set? " + ex.getMessage(), ex);
        }
    }

    /**
     * Passes the HTTP settings in the form that all of the SDK's HTTP clients accept. It is a builder because the SDK
     * closes an HTTP client that it has built itself.
     */
    private record HttpSettings(S3Properties properties) implements SdkHttpClient.Builder<HttpSettings> {

        @Override
        public SdkHttpClient buildWithDefaults(AttributeMap defaults) {
            AttributeMap.Builder options = AttributeMap.builder()
                    .put(SdkHttpConfigurationOption.MAX_CONNECTIONS, CONNECTIONS + properties.concurrency())
                    .put(SdkHttpConfigurationOption.CONNECTION_TIMEOUT, properties.connectTimeout())
                    .put(SdkHttpConfigurationOption.CONNECTION_ACQUIRE_TIMEOUT, properties.connectTimeout())
                    .put(SdkHttpConfigurationOption.READ_TIMEOUT, properties.readTimeout());
            return SdkVersion.httpClientBuilder()
                    .buildWithDefaults(options.build().merge(defaults));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (client != null) {
            client.close();
        }
    }
}
