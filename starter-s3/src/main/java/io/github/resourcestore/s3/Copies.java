package io.github.resourcestore.s3;

import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.services.s3.model.CopyObjectResult;
import software.amazon.awssdk.services.s3.model.MetadataDirective;

/** Copies an object with all that it has beside its content, on the server wherever the server can be trusted with it. */
final class Copies {

    private static final long LARGEST_SINGLE_COPY = DataSize.ofGigabytes(5).toBytes();
    private static final long PART_SIZE = DataSize.ofMegabytes(512).toBytes();

    /** Ceph, for one, decodes the name of a part's source twice, and so copies another object. */
    private static final Pattern MISREAD = Pattern.compile("[%+?]");

    private final Bucket bucket;
    private final Commit commit;
    private final Writes writes;

    Copies(Bucket bucket, Commit commit, Writes writes) {
        this.bucket = bucket;
        this.commit = commit;
        this.writes = writes;
    }

    /** Copies whatever the source has now. */
    void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        if (!mode.appends()) {
            try {
                copy(bucket.existing(from), to, mode);
                return;
            } catch (SourceChanged ex) {
                // One read gives content and headers that belong together, however often the source is written.
            }
        }
        writes.require(to, mode);
        Inheritance.attempt(bucket, inherited -> {
            try (ObjectStream in = ObjectStream.open(bucket, from, 0, Long.MAX_VALUE)) {
                StoredObject source = inherited.from(in.object());
                InputStream content = in.freeingConnection(true);
                try (PendingWrite write = begin(source, to, mode)) {
                    return relay(content, write);
                }
            }
        });
    }

    /**
     * Copies one version of the source.
     *
     * @return the target's version
     */
    String copy(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        return Inheritance.attempt(bucket, inherited -> copyAs(inherited.from(source), to, mode));
    }

    private String copyAs(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        Condition condition = writes.require(to, mode);
        ObjectHeaders headers = ObjectHeaders.of(source, to);
        // While versioning is suspended, Ceph makes a copy that keeps the metadata a mere link to its source.
        boolean keepMetadata = bucket.client().aws()
                && mode.metadata().isEmpty()
                && Objects.equals(headers.contentType(), source.headers().get("content-type"))
                && headers.equals(ObjectHeaders.of(source, source.path()));
        long size = source.info().size();
        if (!condition.isNone() && size == 0 && !mode.appends()) {
            return writes.whole(to, new byte[0], mode, headers.withTagsOf(source, bucket))
                    .version();
        }
        if (mode.appends() || (!bucket.client().aws() && isUnsafeOnServer(source, condition))) {
            // The write begins first, because a client may have no second connection for that.
            try (PendingWrite write = begin(source, to, mode);
                    ObjectStream in = ObjectStream.open(bucket, source.path(), 0, Long.MAX_VALUE)) {
                if (!in.object().version().equals(source.version())) {
                    throw new SourceChanged(null);
                }
                return relay(in, write);
            }
        }
        // Conditions on CopyObject are recent, and a server that lacks them ignores them. An upload's are older.
        if (!condition.isNone() || size > LARGEST_SINGLE_COPY) {
            ObjectHeaders all = headers.with(mode, to).withTagsOf(source, bucket);
            return condition.attempt(() -> inParts(source, condition, all));
        }
        return atOnce(source, to, keepMetadata ? headers.storageOnly() : headers.with(mode, to));
    }

    private boolean isUnsafeOnServer(StoredObject source, Condition condition) throws IOException {

        // Ceph drops the tags when a copy replaces the metadata.
        return MISREAD.matcher(bucket.key(source.path())).find()
                || source.isTagged()
                || (source.info().size() <= LARGEST_SINGLE_COPY && commit.onlyPutCarries(condition));
    }

    private PendingWrite begin(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        // The download may be holding the only connection of the application's client.
        boolean mayStream = !bucket.hasForeignClient() || source.info().size() < bucket.partSize;
        return writes.begin(to, mode, ObjectHeaders.of(source, to).withTagsOf(source, bucket), mayStream);
    }

    /** Through this process. */
    private static String relay(InputStream in, PendingWrite write) throws IOException {
        Spool.pour(in, write::write);
        in.close();
        return write.commit().version();
    }

    /** Without a type among the headers, the source's metadata is kept. */
    private String atOnce(StoredObject source, StorePath to, ObjectHeaders headers) throws IOException {
        String sourceKey = bucket.key(source.path());
        String targetKey = bucket.key(to);
        String eTag = Bucket.eTag(source.version());
        try {
            CopyObjectResult result = bucket.send(s3 -> s3.copyObject(request -> request.sourceBucket(bucket.name)
                            .sourceKey(sourceKey)
                            .copySourceIfMatch(eTag)
                            .destinationBucket(bucket.name)
                            .destinationKey(targetKey)
                            .metadataDirective(
                                    headers.contentType() == null ? MetadataDirective.COPY : MetadataDirective.REPLACE)
                            .contentType(headers.contentType())
                            .overrideConfiguration(headers.storedAs(bucket.settings)::addTo)))
                    .copyObjectResult();
            return Bucket.version(result == null ? null : result.eTag());
        } catch (S3Failure ex) {
            throw explain(ex, source);
        }
    }

    private String inParts(StoredObject source, Condition condition, ObjectHeaders headers) throws IOException {
        commit.requireInParts(condition, headers);
        commit.lookBeforeParts(condition);
        long size = source.info().size();
        long partSize = Math.max(PART_SIZE, size / MultipartUpload.MOST_PARTS + 1);
        try (MultipartUpload upload = new MultipartUpload(bucket, bucket.key(condition.path()), headers, true)) {
            List<Crew.Task> tasks = new ArrayList<>();
            for (long offset = 0; offset < size; offset += partSize) {
                int number = tasks.size() + 1;
                long first = offset;
                tasks.add(() -> upload.copy(number, source, first, Math.min(first + partSize, size) - 1));
            }
            try (Crew crew = Crew.forWriting(bucket)) {
                crew.runAll(bucket.lanes, tasks);
            } catch (S3Failure ex) {
                throw explain(ex, source);
            }
            // A server that ignores the source's version may have taken the parts from two objects.
            if (!bucket.client().aws()
                    && !bucket.existing(source.path()).version().equals(source.version())) {
                throw new SourceChanged(null);
            }
            return commit.complete(condition, upload);
        }
    }

    private static IOException explain(S3Failure ex, StoredObject source) {
        if (ex.status == 412) {
            return new SourceChanged(ex);
        }
        return ex.isMissingKey() ? new NoSuchFileException(source.path().toString()) : ex;
    }

    private static final class SourceChanged extends IOException {

        private static final long serialVersionUID = 1L;

        SourceChanged(@Nullable Throwable cause) {
            super("the source changed during the copy", cause);
        }
    }
}
