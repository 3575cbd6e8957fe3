package io.github.resourcestore.s3;

import org.jspecify.annotations.Nullable;

/** How the server encrypts what is written. */
enum Encryption {
    /** Whatever the bucket does by itself. */
    BUCKET_DEFAULT(null),
    AES256("AES256"),
    AWS_KMS("aws:kms"),
    AWS_KMS_DSSE("aws:kms:dsse");

    final @Nullable String header;

    Encryption(@Nullable String header) {
        this.header = header;
    }
}
