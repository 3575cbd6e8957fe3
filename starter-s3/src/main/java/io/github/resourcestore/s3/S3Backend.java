package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.MetadataDirective;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.S3Error;

/**
 * Keeps each file as one plain object, with its content type, under a prefix of a bucket. Unlike other back ends, S3
 * lets {@code a} and {@code a/b} both be files.
 */
public final class S3Backend implements StorageBackend {

    private static final long LARGEST_SINGLE_COPY = DataSize.ofGigabytes(5).toBytes();
    private static final long COPY_PART_SIZE = DataSize.ofMegabytes(512).toBytes();
    private static final int DELETE_BATCH = 1000;

    private final Bucket bucket;

    /**
     * Creates a back end that uploads in parts of 16 MB. It makes no request, and never closes the client.
     *
     * @param prefix the directory in the bucket that is the store's root; may be empty
     */
    public S3Backend(S3Client client, String bucket, String prefix) {
        this(new Bucket(() -> client, bucket, prefix, Bucket.DEFAULT_PART_SIZE));
    }

    S3Backend(Bucket bucket) {
        this.bucket = bucket;
    }

    @Override
    public String location() {
        return "s3://" + bucket.name + "/" + bucket.prefix;
    }

    @Override
    public URI uri(StorePath path) {
        return bucket.uri(path);
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return bucket.stat(path);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        if (length == 0) {
            existing(path);
            return new OpenFile(InputStream.nullInputStream(), 0);
        }
        try {
            ObjectStream stream = ObjectStream.open(bucket, path, offset, length);
            return new OpenFile(stream, stream.size());
        } catch (S3Failure ex) {
            if (ex.status == 416) {
                return new OpenFile(InputStream.nullInputStream(), 0);
            }
            throw ex;
        }
    }

    private ResourceInfo existing(StorePath path) throws IOException {
        return bucket.stat(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        bucket.key(path);
        Condition condition = Condition.of(path, mode);
        if (!condition.isNone()) {
            checkEarly(path, mode);
        }
        return mode.options().isEmpty() ? new Upload(bucket, condition) : new RepeatableWrite(bucket, path, mode);
    }

    /** Fails a doomed stream when it is opened, as other back ends do. The commit decides all the same. */
    private void checkEarly(StorePath path, WriteMode mode) throws IOException {
        try {
            mode.check(path, (mode.createsNew() ? bucket.head(path) : bucket.stat(path)).orElse(null));
        } catch (S3Failure ex) {
            // A policy may allow writing without reading.
            if (ex.status != 403) {
                throw ex;
            }
        }
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        if (mode.appends()) {
            return StorageBackend.super.write(path, content, mode);
        }
        Condition condition = Condition.of(path, mode);
        return condition.attempt(() -> Upload.whole(bucket, condition, content));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return ObjectListing.children(bucket, directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return ObjectListing.matches(bucket, pattern);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        deleteKey(bucket.key(path));
    }

    private void deleteKey(String key) throws S3Failure {
        try {
            bucket.send(
                    s3 -> s3.deleteObject(request -> request.bucket(bucket.name).key(key)));
        } catch (S3Failure ex) {
            if (!ex.isMissingKey()) {
                throw ex;
            }
        }
    }

    /** Deletes all that it can before it reports the keys that S3 refused. */
    @Override
    public void deleteAll(StorePath directory) throws IOException {
        List<String> examples = new ArrayList<>();
        long refused = 0;
        for (Iterator<ResourceInfo> files = find(PathPattern.allBelow(directory)); files.hasNext(); ) {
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
                deleteKey(object.key());
            } catch (S3Failure ex) {
                if (ex.status != 403) {
                    throw ex;
                }
                errors.add(S3Error.builder().key(object.key()).code(ex.code).build());
            }
        }
        return errors;
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        if (mode.appends()) {
            StorageBackend.super.copy(from, to, mode);
        } else {
            copyOnServer(from, existing(from), to, mode, false);
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        ResourceInfo source = existing(from);
        if (mode.appends()) {
            copy(from, to, mode);
        } else {
            copyOnServer(from, source, to, mode, true);
        }
        String key = bucket.key(from);
        try {
            bucket.send(s3 -> s3.deleteObject(
                    request -> request.bucket(bucket.name).key(key).ifMatch(Bucket.eTag(source.version()))));
        } catch (S3Failure ex) {
            if (ex.status == 412 || ex.status == 409) {
                throw new IOException(
                        "the source changed during the move. The target was written, and the source kept", ex);
            }
            // Some servers have no conditional delete.
            if (ex.mayBeUnsupported()) {
                deleteKey(key);
            } else if (!ex.isMissingKey()) {
                throw ex;
            }
        }
    }

    /** A move pins the source, so that it deletes the version that it copied. */
    private void copyOnServer(StorePath from, ResourceInfo source, StorePath to, WriteMode mode, boolean pinned)
            throws IOException {
        Condition condition = Condition.of(to, mode);
        // Conditions on CopyObject are recent, and a server that lacks them ignores them. An upload's are older.
        if (!condition.isNone() && source.size() == 0) {
            write(to, new byte[0], mode);
        } else if (!condition.isNone() || source.size() > LARGEST_SINGLE_COPY) {
            condition.attempt(() -> copyInParts(bucket.key(from), source, condition));
        } else {
            copyAtOnce(from, to, pinned ? Bucket.eTag(source.version()) : null);
        }
    }

    private void copyAtOnce(StorePath from, StorePath to, @Nullable String eTag) throws IOException {
        String sourceKey = bucket.key(from);
        String targetKey = bucket.key(to);
        try {
            bucket.send(s3 -> s3.copyObject(request -> request.sourceBucket(bucket.name)
                    .sourceKey(sourceKey)
                    .copySourceIfMatch(eTag)
                    .destinationBucket(bucket.name)
                    .destinationKey(targetKey)
                    .metadataDirective(MetadataDirective.REPLACE)
                    .contentType(Bucket.contentType(to))));
        } catch (S3Failure ex) {
            if (ex.status == 412) {
                throw new IOException("the source changed during the copy", ex);
            }
            throw ex.isMissingKey() ? new NoSuchFileException(from.toString()) : ex;
        }
    }

    private String copyInParts(String sourceKey, ResourceInfo source, Condition condition) throws IOException {
        long partSize = Math.max(COPY_PART_SIZE, source.size() / MultipartUpload.MOST_PARTS + 1);
        try (MultipartUpload upload = new MultipartUpload(bucket, condition.path(), true)) {
            for (long first = 0; first < source.size(); first += partSize) {
                upload.copy(sourceKey, source, first, Math.min(first + partSize, source.size()) - 1);
            }
            return upload.complete(condition);
        }
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        bucket.send(s3 -> s3.listObjectsV2(
                request -> request.bucket(bucket.name).prefix(bucket.prefix).maxKeys(1)));
    }
}
