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
     * What a store shares cannot be set for it alone, and a client of its own would not know the address of the
     * application's.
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
     * What belongs together is inherited together. Credentials never go to another server, not even those that the SDK
     * finds.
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

    /** Where an error tells people to change a setting. */
    public String prefixForErrors() {
        return OF_CLIENT.stream().anyMatch(this::has) || has("part-size") || has("best-effort-conditions")
                ? prefix
                : S3Properties.PREFIX;
    }
}
