package io.github.resourcestore.s3.internal.client;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** The settings of a store that do not belong to its client. */
public record BucketSettings(
        String propertyPrefix,
        int partSize,
        int concurrency,
        Encryption encryption,
        @Nullable String kmsKeyId,
        @Nullable String storageClass,
        @Nullable URI publicEndpoint) {
    public static final BucketSettings DEFAULTS =
            new BucketSettings("resource-store.s3", 16 << 20, 8, Encryption.BUCKET_DEFAULT, null, null, null);

    BucketSettings withConcurrency(int other) {
        return new BucketSettings(propertyPrefix, partSize, other, encryption, kmsKeyId, storageClass, publicEndpoint);
    }
}
