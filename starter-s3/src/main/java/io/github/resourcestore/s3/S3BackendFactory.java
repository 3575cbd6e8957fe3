package io.github.resourcestore.s3;

import io.github.resourcestore.autoconfigure.StorageBackendFactory;
import io.github.resourcestore.backend.StorageBackend;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** Creates S3 back ends, which share the application's client or one that this factory builds and closes. */
final class S3BackendFactory implements StorageBackendFactory, AutoCloseable {

    private static final Pattern LOCATION = Pattern.compile("(?i:s3)://([A-Za-z0-9._-]+)(?:/(.*))?");

    private final S3Properties properties;
    private final ObjectProvider<S3Client> applicationClient;
    private @Nullable S3Client ownClient;
    private boolean closed;

    S3BackendFactory(S3Properties properties, ObjectProvider<S3Client> applicationClient) {
        this.properties = properties;
        this.applicationClient = applicationClient;
    }

    @Override
    public String scheme() {
        return "s3";
    }

    @Override
    public StorageBackend create(String location) {
        Matcher parts = LOCATION.matcher(location);
        Assert.isTrue(parts.matches(), "it must look like s3://bucket or s3://bucket/prefix");
        S3Client given = applicationClient.getIfAvailable();
        return new S3Backend(
                new Bucket(
                        given != null ? () -> given : this::ownClient,
                        parts.group(1),
                        Objects.requireNonNullElse(parts.group(2), ""),
                        properties.partSize()),
                properties.bestEffortConditions());
    }

    /** Built at first use, because looking for a region can already be a request. */
    private synchronized S3Client ownClient() {
        if (closed) {
            throw SdkClientException.create("the application has shut down");
        }
        if (ownClient == null) {
            ownClient = build();
        }
        return ownClient;
    }

    private S3Client build() {
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(Apache5HttpClient.builder()
                        .connectionTimeout(properties.connectTimeout())
                        .connectionAcquisitionTimeout(properties.connectTimeout())
                        .socketTimeout(properties.readTimeout()))
                .forcePathStyle(properties.pathStyle());
        if (properties.endpoint() != null) {
            builder.endpointOverride(properties.endpoint());
        }
        if (StringUtils.hasText(properties.region())) {
            builder.region(Region.of(properties.region()));
        }
        if (StringUtils.hasText(properties.accessKey())) {
            builder.credentialsProvider(StaticCredentialsProvider.create(
                    StringUtils.hasText(properties.sessionToken())
                            ? AwsSessionCredentials.create(
                                    properties.accessKey(), properties.secretKey(), properties.sessionToken())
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

    @Override
    public synchronized void close() {
        closed = true;
        if (ownClient != null) {
            ownClient.close();
        }
    }
}
