package io.github.resourcestore.s3.internal.config;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.autoconfigure.internal.properties.PropertyKeys;
import io.github.resourcestore.s3.internal.client.BucketSettings;
import io.github.resourcestore.s3.internal.client.Encryption;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;

/**
 * The {@code resource-store.s3.*} properties. A named store can set each for itself. Those that set up a client are
 * ignored if the application has an S3Client bean.
 *
 * @param endpoint Address of an S3-compatible server. By default, AWS.
 * @param region Region of the buckets. By default, the one that the SDK finds.
 * @param pathStyle Whether to put the bucket in the URL's path rather than its host name, as most S3-compatible servers
 *     need.
 * @param accessKey Access key. By default, the SDK looks for credentials itself.
 * @param secretKey Secret key that goes with the access key.
 * @param sessionToken Session token, for temporary credentials.
 * @param checksumMode When to send and verify checksums. Use when-required for a server that rejects the SDK's default
 *     checksums.
 * @param partSize Size above which a write is uploaded in parts, and a read is fetched in ranges. From 5MB to 1GB.
 * @param concurrency Most parts that one store moves, and holds in memory, at once. With 1, every request is made on
 *     the thread of its caller.
 * @param connectTimeout Longest wait for a connection, whether new or from the pool.
 * @param readTimeout Longest wait for data on an open connection.
 * @param bestEffortConditions Whether to go on, after a check that another process can slip past, where the server does
 *     not enforce what a condition, an append or a move needs. With false, these are then refused. If it is not set,
 *     only a condition is, and the others go on with a warning.
 * @param encryption How the server encrypts what is written. By default, aws-kms if a key is given, and else as the
 *     bucket does.
 * @param kmsKeyId Id, alias or ARN of the KMS key for aws-kms or aws-kms-dsse.
 * @param storageClass Storage class of what is written, such as STANDARD_IA.
 * @param publicEndpoint Address of the server in signed URLs, if clients reach it under another than the application
 *     does.
 */
@ConfigurationProperties(S3Properties.PREFIX)
public record S3Properties(
        @Nullable URI endpoint,
        @Nullable String region,
        @DefaultValue("false") boolean pathStyle,
        @Nullable String accessKey,
        @Nullable String secretKey,
        @Nullable String sessionToken,
        @Nullable RequestChecksumCalculation checksumMode,
        @DefaultValue("16MB") DataSize partSize,
        @DefaultValue("8") int concurrency,
        @DefaultValue("10s") Duration connectTimeout,
        @DefaultValue("30s") Duration readTimeout,
        @Nullable Boolean bestEffortConditions,
        @Nullable Encryption encryption,
        @Nullable String kmsKeyId,
        @Nullable String storageClass,
        @Nullable URI publicEndpoint) {
    public static final String PREFIX = "resource-store.s3";

    /**
     * Validates the properties, and returns them. The constructor does not do this, because Spring Boot's report of a
     * failed binding prints a value, which may be a secret.
     *
     * @param prefix the property prefix to name in errors
     */
    public S3Properties checked(String prefix) {
        require(
                StringUtils.hasText(accessKey) == StringUtils.hasText(secretKey),
                "Set both " + prefix + ".access-key and " + prefix + ".secret-key, or neither");
        require(concurrency >= 1, prefix + ".concurrency must be at least 1");
        require(isAddress(endpoint), prefix + ".endpoint must look like https://host:port");
        require(isAddress(publicEndpoint), prefix + ".public-endpoint must look like https://host:port");
        require(
                partSize.compareTo(DataSize.ofMegabytes(5)) >= 0 && partSize.compareTo(DataSize.ofGigabytes(1)) <= 0,
                prefix + ".part-size must be from 5MB to 1GB");
        boolean takesKey = encryption != Encryption.AES256 && encryption != Encryption.BUCKET_DEFAULT;
        require(
                takesKey || !StringUtils.hasText(kmsKeyId),
                prefix + ".kms-key-id needs the encryption aws-kms or aws-kms-dsse");
        require(
                kmsKeyId == null || kmsKeyId.matches("[\\w:/-]*"),
                prefix + ".kms-key-id must be a key's id, alias or ARN");
        require(
                storageClass == null || storageClass.matches("\\w*"),
                prefix + ".storage-class must look like STANDARD_IA");
        return this;
    }

    private static boolean isAddress(@Nullable URI uri) {
        return uri == null
                || (uri.getHost() != null
                        && uri.getUserInfo() == null
                        && String.valueOf(uri.getScheme()).matches("https?"));
    }

    private static void require(boolean right, String problem) {
        if (!right) {
            throw new StoreConfigurationException(problem + ".", "Correct the S3 properties.");
        }
    }

    public BucketSettings bucketSettings(String prefix) {
        String key = StringUtils.hasText(kmsKeyId) ? kmsKeyId : null;
        Encryption kind =
                Objects.requireNonNullElse(encryption, key == null ? Encryption.BUCKET_DEFAULT : Encryption.AWS_KMS);
        String tier = StringUtils.hasText(storageClass) ? storageClass.toUpperCase(Locale.ROOT) : null;
        return new BucketSettings(prefix, (int) partSize.toBytes(), concurrency, kind, key, tier, publicEndpoint);
    }

    /**
     * Fails on an unknown S3 property, shared or of a named store. A misspelt {@code endpoint} would send files to AWS.
     */
    public static void refuseUnknownKeys(Environment environment) {
        PropertyKeys keys = new PropertyKeys(S3Properties.class);
        for (ConfigurationProperty property : PropertyKeys.writtenIn(environment)) {
            ConfigurationPropertyName name = property.getName();
            if (PropertyKeys.continuesWith(name, 1, "s3", "*")) {
                keys.check(name, 2);
            } else if (PropertyKeys.continuesWith(name, 1, "stores", "*", "s3", "*")) {
                keys.check(name, 4);
            }
        }
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return "S3Properties[endpoint=" + endpoint + ", region=" + region + "]";
    }
}
