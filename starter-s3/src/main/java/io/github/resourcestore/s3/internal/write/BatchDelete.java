package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.KeyDeleter;
import io.github.resourcestore.s3.internal.client.S3Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import software.amazon.awssdk.services.s3.model.DeleteObjectsRequest;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.S3Error;

/** Deletes many files, a thousand to a request where the server allows it. */
public final class BatchDelete {
    private BatchDelete() {}

    /**
     * Deletes the files, and goes on past keys that S3 refuses to delete.
     *
     * @throws IOException at the end if S3 refused any keys, or at once if a request fails as a whole
     */
    public static void deleteAll(Bucket bucket, Iterator<ResourceInfo> files) throws IOException {
        List<String> examples = new ArrayList<>();
        long refused = 0;
        while (files.hasNext()) {
            List<ObjectIdentifier> batch = new ArrayList<>();
            while (batch.size() < 1000 && files.hasNext()) {
                String key = bucket.prefix + files.next().path();
                batch.add(ObjectIdentifier.builder().key(key).build());
            }
            for (S3Error error : delete(bucket, batch)) {
                if (refused++ < 10) {
                    examples.add(error.key() + " (" + error.code() + ")");
                }
            }
        }
        if (refused > 0) {
            throw new IOException("S3 did not delete " + refused + " of the files: " + String.join(", ", examples)
                    + (refused > examples.size() ? ", ..." : ""));
        }
    }

    private static List<S3Error> delete(Bucket bucket, List<ObjectIdentifier> batch) throws IOException {
        var request = DeleteObjectsRequest.builder()
                .delete(delete -> delete.objects(batch).quiet(true));
        try {
            return bucket.send(
                    s3 -> s3.deleteObjects(request.bucket(bucket.name).build()).errors());
        } catch (S3Failure ex) {
            // The SDK adds a checksum to DeleteObjects in every checksum mode. Some servers refuse that checksum, and
            // some lack DeleteObjects, so fall back to one request for each key.
            if (!ex.mayBeUnsupported()) {
                throw ex;
            }
        }
        List<S3Error> errors = new ArrayList<>();
        for (ObjectIdentifier object : batch) {
            try {
                new KeyDeleter(bucket, object.key()).plainly();
            } catch (S3Failure ex) {
                if (ex.status != 403) {
                    throw ex;
                }
                errors.add(S3Error.builder().key(object.key()).code(ex.code).build());
            }
        }
        return errors;
    }
}
