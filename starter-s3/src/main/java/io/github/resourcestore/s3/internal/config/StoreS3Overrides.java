package io.github.resourcestore.s3.internal.config;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.s3.internal.client.ClientTraits;
import io.github.resourcestore.s3.internal.client.Encryption;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;

/** The properties under {@code resource-store.stores.<name>.s3}, which fall back to the shared ones. */
public final class StoreS3Overrides {
    private static final List<String> OF_CLIENT = List.of(
            "endpoint",
            "region",
            "path-style",
            "access-key",
            "secret-key",
            "session-token",
            "checksum-mode",
            "connect-timeout",
            "read-timeout");

    private final Binder binder;
    private final String prefix;

    public StoreS3Overrides(Environment environment, String store) {
        this.binder = Binder.get(environment);
        this.prefix = "resource-store.stores" + (store.matches("[\\w-]+") ? "." + store : "[" + store + "]") + ".s3";
    }

    private <T> Optional<T> own(String key, Class<T> type) {
        return binder.bind(ConfigurationPropertyName.adapt(prefix + "." + key, '.'), Bindable.of(type))
                .map(Optional::of)
                .orElse(Optional.empty());
    }

    private Optional<String> text(String key) {
        return own(key, String.class).filter(StringUtils::hasText);
    }

    private boolean has(String key) {
        return text(key).isPresent();
    }

    /**
     * Returns whether the store sets any property of the client, and so cannot share one.
     *
     * @param applicationHasOne whether the application has an {@code S3Client} bean
     * @throws StoreConfigurationException if there is such a bean and the store sets a client property but no endpoint:
     *     the bean cannot be changed for one store, and a new client would not know the bean's address
     */
    public boolean needsOwnClient(boolean applicationHasOne) {
        Optional<String> key = OF_CLIENT.stream().filter(this::has).findFirst();
        if (applicationHasOne && key.isPresent() && !has("endpoint")) {
            throw new StoreConfigurationException(
                    prefix + "." + key.get() + " cannot apply to the application's own S3Client.",
                    "Remove it, or set " + prefix + ".endpoint to give the store a client of its own.");
        }
        return key.isPresent();
    }

    /**
     * Returns the store's properties, with the shared ones as defaults. Related properties, such as the parts of the
     * credentials, are inherited together or not at all. Credentials never go to another server, not even those that
     * the SDK finds by itself.
     */
    public S3Properties over(S3Properties shared) {
        boolean sameServer = !has("endpoint");
        if (!sameServer
                && !has("access-key")
                && !own("endpoint", URI.class).map(ClientTraits::isAws).orElse(false)) {
            throw new StoreConfigurationException(
                    prefix + ".endpoint is another server, which does not get the application's credentials.",
                    "Set " + prefix + ".access-key and " + prefix + ".secret-key.");
        }
        boolean sameCredentials = sameServer && !has("access-key") && !has("secret-key");
        Encryption encryption = own("encryption", Encryption.class).orElse(null);
        boolean sameKey =
                encryption == null || encryption == Encryption.AWS_KMS || encryption == Encryption.AWS_KMS_DSSE;
        boolean sameKind = !has("kms-key-id") || shared.encryption() == Encryption.AWS_KMS_DSSE;
        return new S3Properties(
                        own("endpoint", URI.class).orElse(shared.endpoint()),
                        own("region", String.class).orElse(shared.region()),
                        own("path-style", Boolean.class).orElse(shared.pathStyle()),
                        text("access-key").orElse(sameCredentials ? shared.accessKey() : null),
                        text("secret-key").orElse(sameCredentials ? shared.secretKey() : null),
                        text("session-token").orElse(sameCredentials ? shared.sessionToken() : null),
                        own("checksum-mode", RequestChecksumCalculation.class).orElse(shared.checksumMode()),
                        own("part-size", DataSize.class).orElse(shared.partSize()),
                        own("concurrency", Integer.class).orElse(shared.concurrency()),
                        own("connect-timeout", Duration.class).orElse(shared.connectTimeout()),
                        own("read-timeout", Duration.class).orElse(shared.readTimeout()),
                        own("best-effort-conditions", Boolean.class).orElse(shared.bestEffortConditions()),
                        encryption == null && sameKind ? shared.encryption() : encryption,
                        own("kms-key-id", String.class).orElse(sameKey ? shared.kmsKeyId() : null),
                        own("storage-class", String.class).orElse(shared.storageClass()),
                        own("public-endpoint", URI.class).orElse(sameServer ? shared.publicEndpoint() : null))
                .checked(prefix);
    }

    /** Returns the property prefix that error messages name when they advise changing a setting. */
    public String prefixForErrors() {
        return OF_CLIENT.stream().anyMatch(this::has) || has("part-size") || has("best-effort-conditions")
                ? prefix
                : S3Properties.PREFIX;
    }
}
