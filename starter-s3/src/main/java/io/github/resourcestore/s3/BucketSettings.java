package io.github.resourcestore.s3;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** The settings of a store that do not belong to its client. */
record BucketSettings(
        String propertyPrefix,
        int partSize,
        int concurrency,
        Encryption encryption,
        @Nullable String kmsKeyId,
        @Nullable String storageClass,
        @Nullable URI publicEndpoint) {
    static final BucketSettings DEFAULTS =
            new BucketSettings(S3Properties.PREFIX, 16 << 20, 8, Encryption.BUCKET_DEFAULT, null, null, null);

    BucketSettings withConcurrency(int other) {
        return new BucketSettings(propertyPrefix, partSize, other, encryption, kmsKeyId, storageClass, publicEndpoint);
    }
}
