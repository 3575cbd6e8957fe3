package io.github.resourcestore.s3;

import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;

/** The requests that delete one key. */
record Deletes(Bucket bucket, String key) {

    /** The id of an object that was written while versioning was off. */
    static final String UNVERSIONED = "null";

    static boolean isVersion(@Nullable String id) {
        return id != null && !id.equals(UNVERSIONED);
    }

    DeleteObjectResponse plainly() throws S3Failure {
        try {
            return bucket.send(
                    s3 -> s3.deleteObject(request -> request.bucket(bucket.name).key(key)));
        } catch (S3Failure ex) {
            if (!ex.isMissingKey()) {
                throw ex;
            }
            return DeleteObjectResponse.builder().build();
        }
    }

    DeleteObjectResponse ifMatch(String eTag) throws IOException {
        return Attempts.send(
                bucket,
                s3 -> s3.deleteObject(request -> request.bucket(bucket.name)
                        .key(key)
                        .ifMatch(eTag)
                        .overrideConfiguration(options -> options.addPlugin(RequestOptions.ONCE))));
    }

    DeleteObjectResponse ifUnmodifiedSince(Instant time) throws S3Failure {
        return bucket.send(s3 -> s3.deleteObject(request -> request.bucket(bucket.name)
                .key(key)
                .overrideConfiguration(
                        options -> options.putHeader("x-amz-delete-if-unmodified-since", time.toString()))));
    }

    /** It is sent once: a second marker would hide what the first one hid. */
    DeleteObjectResponse withMarker() throws S3Failure {
        return bucket.send(s3 -> s3.deleteObject(request -> request.bucket(bucket.name)
                .key(key)
                .overrideConfiguration(options -> options.addPlugin(RequestOptions.ONCE))));
    }

    void version(String id) throws S3Failure {
        bucket.send(s3 ->
                s3.deleteObject(request -> request.bucket(bucket.name).key(key).versionId(id)));
    }

    /** The id of the object that a delete marker hides, or null if it follows another marker. */
    @Nullable
    String versionBelow(String marker) throws S3Failure {
        return bucket
                .send(s3 -> s3.listObjectVersions(request -> request.bucket(bucket.name)
                        .prefix(key)
                        .keyMarker(key)
                        .versionIdMarker(marker)
                        .maxKeys(1)))
                .versions()
                .stream()
                .filter(version -> key.equals(version.key()))
                .findFirst()
                .map(version -> Objects.requireNonNullElse(version.versionId(), UNVERSIONED))
                .orElse(null);
    }
}
