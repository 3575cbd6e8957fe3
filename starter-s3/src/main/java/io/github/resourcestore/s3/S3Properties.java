package io.github.resourcestore.s3;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;

/**
 * The {@code resource-store.s3.*} properties. Those that set up a client are ignored if the application has an S3Client bean.
 *
 * @param endpoint Address of an S3-compatible server. By default, AWS.
 * @param region Region of the buckets. By default, the one that the SDK finds.
 * @param pathStyle Whether to put the bucket in the URL's path rather than its host name, as most S3-compatible servers need.
 * @param accessKey Access key. By default, the SDK looks for credentials itself.
 * @param secretKey Secret key that goes with the access key.
 * @param sessionToken Session token, for temporary credentials.
 * @param checksumMode When to send and verify checksums. Use when-required for a server that rejects the SDK's default checksums.
 * @param partSize Size above which a write is uploaded in parts, and the memory that a write in progress takes. From 5MB to 1GB.
 * @param connectTimeout Longest wait for a connection, whether new or from the pool.
 * @param readTimeout Longest wait for data on an open connection.
 * @param bestEffortConditions Whether to go on, after a check that another process can slip past, where the server does not enforce what a condition, an append or a move needs. By default, these are then refused.
 */
@ConfigurationProperties("resource-store.s3")
record S3Properties(
        @Nullable URI endpoint,
        @Nullable String region,
        @DefaultValue("false") boolean pathStyle,
        @Nullable String accessKey,
        @Nullable String secretKey,
        @Nullable String sessionToken,
        @Nullable RequestChecksumCalculation checksumMode,
        @DefaultValue("16MB") DataSize partSize,
        @DefaultValue("10s") Duration connectTimeout,
        @DefaultValue("30s") Duration readTimeout,
        @DefaultValue("false") boolean bestEffortConditions) {

    S3Properties {
        Assert.isTrue(
                StringUtils.hasText(accessKey) == StringUtils.hasText(secretKey),
                "Set both resource-store.s3.access-key and resource-store.s3.secret-key, or neither");
        Assert.isTrue(
                endpoint == null
                        || (endpoint.getHost() != null
                                && endpoint.getUserInfo() == null
                                && String.valueOf(endpoint.getScheme()).matches("https?")),
                "resource-store.s3.endpoint must look like https://host:port");
        Bucket.checkPartSize(partSize);
    }

    /** A misspelt endpoint would send files to AWS. Boot's own report of an unknown key would print a secret. */
    static void refuseUnknownKeys(Environment environment) {
        ConfigurationPropertyName group = ConfigurationPropertyName.of("resource-store.s3");
        List<ConfigurationPropertyName> known = Stream.of(S3Properties.class.getRecordComponents())
                .map(component -> group.append(DataObjectPropertyName.toDashedForm(component.getName())))
                .toList();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names
                    && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
                List<ConfigurationPropertyName> unknown = names.stream()
                        .filter(name -> group.isAncestorOf(name) && !known.contains(name))
                        .toList();
                Assert.isTrue(unknown.isEmpty(), () -> "Correct or remove these unknown properties: " + unknown);
            }
        }
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return "S3Properties[endpoint=" + endpoint + ", region=" + region + "]";
    }
}
