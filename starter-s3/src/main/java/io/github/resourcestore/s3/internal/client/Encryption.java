package io.github.resourcestore.s3.internal.client;

/** How the server encrypts what is written. */
public enum Encryption {
    /** Whatever the bucket does by itself. */
    BUCKET_DEFAULT,
    AES256,
    AWS_KMS,
    AWS_KMS_DSSE
}
