package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.DownloadScope;
import io.github.resourcestore.s3.internal.capability.BestEffort;
import io.github.resourcestore.s3.internal.capability.ServerCapabilities;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.BucketSettings;
import io.github.resourcestore.s3.internal.client.KeyDeleter;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.read.ObjectListing;
import io.github.resourcestore.s3.internal.read.ObjectStream;
import io.github.resourcestore.s3.internal.read.ParallelRead;
import io.github.resourcestore.s3.internal.sign.RequestSigner;
import io.github.resourcestore.s3.internal.write.BatchDelete;
import io.github.resourcestore.s3.internal.write.ObjectCopier;
import io.github.resourcestore.s3.internal.write.ObjectMover;
import io.github.resourcestore.s3.internal.write.ObjectWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * Keeps each file as one plain object, with its metadata, under a prefix of a bucket. Unlike other back ends, S3 lets
 * {@code a} and {@code a/b} both be files.
 *
 * <p>On a server other than AWS, the back end first tests on a temporary object whether conditions are enforced. A
 * write with a condition that the server would ignore is refused. An append or a move goes on there, after checking the
 * object just before the change, and logs one warning.
 */
public final class S3Backend implements StorageBackend {

    /** The time limit of the availability check, with all its retries. A health probe does not wait much longer. */
    private static final Duration LONGEST_CHECK = Duration.ofSeconds(4);

    private final Bucket bucket;
    private final BestEffort policy;
    private final ObjectWriter writer;
    private final ObjectCopier copier;
    private final ObjectMover mover;
    private final RequestSigner signer;

    /**
     * Creates a back end that uploads in parts of 16 MB, eight at a time. The constructor makes no request, and the
     * back end never closes the client.
     *
     * @param prefix the directory in the bucket that is the store's root; may be empty
     * @throws IllegalArgumentException if the bucket's name is empty
     */
    public S3Backend(S3Client client, String bucket, String prefix) {
        this(new Bucket(() -> client, true, bucket, prefix, BucketSettings.DEFAULTS), BestEffort.UNLESS_ASKED);
    }

    S3Backend(Bucket bucket, BestEffort policy) {
        ServerCapabilities server = new ServerCapabilities(bucket, policy);

        this.bucket = bucket;
        this.policy = policy;
        this.signer = new RequestSigner(bucket, server);
        this.writer = new ObjectWriter(bucket, server);
        this.copier = new ObjectCopier(bucket, writer);
        this.mover = new ObjectMover(bucket, server, writer, copier);
    }

    /**
     * Returns a back end for the same location that accepts conditions which the server cannot enforce. It checks the
     * object just before such a change instead, so another process's write in between can be lost. This is what
     * {@code resource-store.s3.best-effort-conditions=true} does.
     */
    public S3Backend withBestEffortConditions() {
        return new S3Backend(bucket, BestEffort.ALWAYS);
    }

    /**
     * Returns a back end for the same location that transfers at most this many parts at once, as
     * {@code resource-store.s3.concurrency} does. With 1, every request is made on its caller's thread.
     *
     * @throws IllegalArgumentException if {@code concurrency} is less than 1
     */
    public S3Backend withConcurrency(int concurrency) {
        Assert.isTrue(concurrency >= 1, "The concurrency must be at least 1");
        return new S3Backend(bucket.withConcurrency(concurrency), policy);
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
        return look(path).map(StoredObject::info);
    }

    /** Looks an object up. Within a {@link DownloadScope}, the latest reply about the object is reused. */
    private Optional<StoredObject> look(StorePath path) throws IOException {
        Optional<StoredObject> found = DownloadScope.recall(Map.entry(bucket, path), StoredObject.class);
        if (found.isEmpty()) {
            found = bucket.stat(path);
            found.ifPresent(object -> DownloadScope.remember(Map.entry(bucket, path), object));
        }
        return found;
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        try {
            if (length > 0) {
                ObjectStream stream = ObjectStream.open(bucket, path, offset, length);
                if (DownloadScope.isActive()) {
                    DownloadScope.remember(Map.entry(bucket, path), stream.object());
                    return new OpenFile(stream, stream.size());
                }
                return new OpenFile(ParallelRead.ifWorthwhile(bucket, stream), stream.size());
            }
            bucket.existing(path);
        } catch (S3Failure ex) {
            // 416 means that the offset is at or past the object's end, which is an empty read.
            if (ex.status != 416) {
                throw ex;
            }
        }
        return new OpenFile(InputStream.nullInputStream(), 0);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        return writer.begin(path, mode, ObjectHeaders.forNew(path), true);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return mode.appends()
                ? StorageBackend.super.write(path, content, mode)
                : writer.write(path, content, mode, ObjectHeaders.forNew(path));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return ObjectListing.children(bucket, directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return ObjectListing.matches(bucket, pattern, StorePath.ROOT);
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return ObjectListing.matches(bucket, pattern, cursor);
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        StoredObject object = look(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
        return ObjectHeaders.of(object, path).metadata(path);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        new KeyDeleter(bucket, bucket.key(path)).plainly();
    }

    /**
     * Deletes all files below a directory, and goes on past keys that S3 refuses to delete.
     *
     * @throws IOException at the end if S3 refused any keys, or at once if a request fails as a whole
     */
    @Override
    public void deleteAll(StorePath directory) throws IOException {
        BatchDelete.deleteAll(bucket, find(PathPattern.allBelow(directory)));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        copier.copy(from, to, mode);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        mover.move(from, to, mode);
    }

    @Override
    public Optional<SignedRequest> signDownload(StorePath path, Duration validFor, @Nullable String contentDisposition)
            throws IOException {
        return Optional.of(signer.download(path, validFor, contentDisposition));
    }

    @Override
    public Optional<SignedRequest> signDownloadAt(StorePath path, Instant signedAt, Duration validFor)
            throws IOException {
        return Optional.of(signer.downloadAt(path, signedAt, validFor));
    }

    @Override
    public Optional<SignedRequest> signUpload(StorePath path, Duration validFor, long size, WriteMode mode)
            throws IOException {
        return Optional.of(signer.upload(path, validFor, size, mode));
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        if (forWriting) {
            bucket.requireLengthsKept();
        }
        bucket.send(s3 -> s3.listObjectsV2(request -> request.bucket(bucket.name)
                .prefix(bucket.prefix)
                .maxKeys(1)
                .overrideConfiguration(options -> options.apiCallTimeout(LONGEST_CHECK))));
    }
}
