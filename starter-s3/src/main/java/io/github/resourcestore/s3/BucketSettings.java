package io.github.resourcestore.s3;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** The settings of a store that do not belong to its client. */
record BucketSettings(
        int partSize,
        Encryption encryption,
        @Nullable String kmsKeyId,
        @Nullable String storageClass,
        @Nullable URI publicEndpoint) {
    static final BucketSettings DEFAULTS = new BucketSettings(16 << 20, Encryption.BUCKET_DEFAULT, null, null, null);
}
