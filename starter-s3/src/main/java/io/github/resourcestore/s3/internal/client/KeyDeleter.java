package io.github.resourcestore.s3.internal.client;

import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.DeleteObjectRequest;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsRequest;
import software.amazon.awssdk.services.s3.model.ObjectVersion;

/** The requests that delete one key. */
public record KeyDeleter(Bucket bucket, String key) {
    private Function<S3Client, DeleteObjectResponse> request(Consumer<DeleteObjectRequest.Builder> details) {
        return s3 -> s3.deleteObject(
                request -> details.accept(request.bucket(bucket.name).key(key)));
    }

    private static void once(DeleteObjectRequest.Builder request) {
        request.overrideConfiguration(options -> options.addPlugin(Precondition.ONCE));
    }

    /** Deletes the key without a condition. A missing key is not an error. */
    public DeleteObjectResponse plainly() throws S3Failure {
        try {
            return bucket.send(request(delete -> {}));
        } catch (S3Failure ex) {
            if (!ex.isMissingKey()) {
                throw ex;
            }
            return DeleteObjectResponse.builder().build();
        }
    }

    public DeleteObjectResponse ifMatch(String eTag) throws IOException {
        return RetryPolicy.sendConditional(bucket, request(delete -> once(delete.ifMatch(eTag))));
    }

    public DeleteObjectResponse ifUnmodifiedSince(Instant time) throws S3Failure {
        return bucket.send(request(delete -> delete.overrideConfiguration(
                options -> options.putHeader("x-amz-delete-if-unmodified-since", time.toString()))));
    }

    /**
     * Deletes the key in a versioned bucket, which adds a delete marker. The request is never retried: a second marker
     * would cover the first, and so not show which version was deleted.
     */
    public DeleteObjectResponse withMarker() throws S3Failure {
        return bucket.send(request(KeyDeleter::once));
    }

    /** Permanently deletes one version or delete marker. */
    public void version(String id) throws S3Failure {
        bucket.send(request(delete -> delete.versionId(id)));
    }

    /** Returns the id of the version that a delete marker hides, or null if no version lies directly below it. */
    public @Nullable String versionBelow(String marker) throws S3Failure {
        var request = ListObjectVersionsRequest.builder().bucket(bucket.name).prefix(key);
        request.keyMarker(key).versionIdMarker(marker).maxKeys(1);
        for (ObjectVersion version :
                bucket.send(s3 -> s3.listObjectVersions(request.build()).versions())) {
            if (key.equals(version.key())) {
                return Objects.requireNonNullElse(version.versionId(), StoredObject.UNVERSIONED);
            }
        }
        return null;
    }
}
