package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.S3Error;

/** Deletes many files, a thousand to a request where the server allows it. */
record BatchDelete(Bucket bucket) {

    private static final int DELETE_BATCH = 1000;

    /** Deletes all that it can before it reports the keys that S3 refused. */
    void deleteAll(Iterator<ResourceInfo> files) throws IOException {
        List<String> examples = new ArrayList<>();
        long refused = 0;
        while (files.hasNext()) {
            List<ObjectIdentifier> batch = new ArrayList<>();
            while (batch.size() < DELETE_BATCH && files.hasNext()) {
                batch.add(ObjectIdentifier.builder()
                        .key(bucket.prefix + files.next().path())
                        .build());
            }
            List<S3Error> errors = deleteBatch(batch);
            refused += errors.size();
            errors.stream()
                    .limit(10L - examples.size())
                    .forEach(error -> examples.add(error.key() + " (" + error.code() + ")"));
        }
        if (refused > 0) {
            throw new IOException("S3 did not delete " + refused + " of the files: " + String.join(", ", examples)
                    + (refused > examples.size() ? ", ..." : ""));
        }
    }

    private List<S3Error> deleteBatch(List<ObjectIdentifier> batch) throws IOException {
        try {
            return bucket.send(s3 -> s3.deleteObjects(request -> request.bucket(bucket.name)
                            .delete(delete -> delete.objects(batch).quiet(true))))
                    .errors();
        } catch (S3Failure ex) {
            // The SDK puts a checksum on a batch in every mode, and some servers refuse that, or have no batches.
            if (!ex.mayBeUnsupported()) {
                throw ex;
            }
        }
        List<S3Error> errors = new ArrayList<>();
        for (ObjectIdentifier object : batch) {
            try {
                new Deletes(bucket, object.key()).plainly();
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
