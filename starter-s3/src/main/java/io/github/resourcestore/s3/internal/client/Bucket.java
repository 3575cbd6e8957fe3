package io.github.resourcestore.s3.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/**
 * A store's prefix in a bucket, with its client. All requests go through {@link #send}, which turns every SDK exception
 * into an {@link S3Failure}.
 */
public final class Bucket {

    /**
     * How many bytes of a spool stay in memory. The rest of content that may be sent again waits in a temporary file.
     */
    public static final int MOST_SPOOLED_IN_MEMORY = 1 << 20;

    private static final int LONGEST_KEY = 1024;
    private static final Log logger = LogFactory.getLog(Bucket.class);

    public final String name;
    public final String prefix;
    public final int partSize;
    public final BucketSettings settings;
    public final TransferPermits permits;

    /**
     * Whether the application supplied the client, which may then have few connections or depend on the calling thread.
     */
    public final boolean hasApplicationsClient;

    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private final StorePath root;
    private final Supplier<S3Client> client;
    private volatile @Nullable ClientTraits traits;

    public Bucket(
            Supplier<S3Client> client,
            boolean hasApplicationsClient,
            String name,
            String prefix,
            BucketSettings settings) {
        Assert.hasText(name, "The bucket's name must not be empty");
        this.settings = settings;
        this.permits = new TransferPermits(settings.concurrency(), settings.partSize());
        this.client = client;
        this.hasApplicationsClient = hasApplicationsClient;
        this.name = name;
        this.root = StorePath.of(prefix);
        this.prefix = root.prefix();
        this.partSize = settings.partSize();
    }

    public Bucket withConcurrency(int concurrency) {
        return new Bucket(client, hasApplicationsClient, name, prefix, settings.withConcurrency(concurrency));
    }

    public void warnOnce(String warning) {
        if (warnings.add(warning)) {
            logger.warn("In s3://" + name + "/" + prefix + ", " + warning);
        }
    }

    public String key(StorePath path) {
        String key = prefix + path;
        if (key.getBytes(UTF_8).length > LONGEST_KEY) {
            throw new InvalidPathException(
                    path.toString(), "with the store's prefix, the S3 key is longer than 1,024 UTF-8 bytes");
        }
        return key;
    }

    public URI uri(StorePath path) {
        return URI.create("s3://" + name + "/" + (root.isRoot() ? "" : root.toUriPath() + "/") + path.toUriPath());
    }

    public <T> T send(Function<S3Client, T> request) throws S3Failure {
        try {
            return request.apply(client.get());
        } catch (RuntimeException ex) {
            // A closed pool, a broken profile and a reply that cannot be parsed all come as plain JDK exceptions.
            throw failure(ex);
        }
    }

    public S3Failure failure(RuntimeException ex) {
        ClientTraits known = traits;
        return S3Failure.of(ex, name, known == null || known.sendsChecksums(), settings.propertyPrefix());
    }

    public ClientTraits client() throws S3Failure {
        ClientTraits known = traits;
        if (known == null) {
            known = send(ClientTraits::of);
            traits = known;
        }
        return known;
    }

    /** Refuses a client that encrypts, because what it stores is longer than the content. */
    public void requireLengthsKept() throws IOException {
        if (client().encrypting()) {
            throw new IOException("the S3Client encrypts, so sizes, ranges and appends would be wrong for what it"
                    + " writes. Give the store a plain client, and let the bucket encrypt");
        }
    }

    /** Returns whether this is an S3 directory bucket, which lists keys in no order, and only by whole directories. */
    public boolean isDirectoryBucket() {
        return name.endsWith("--x-s3") || name.endsWith("--xa-s3");
    }

    /** Returns a body that can be sent again on a retry. Unlike {@code RequestBody.fromBytes}, it makes no copy. */
    public static RequestBody body(ContentStreamProvider content, long length) {
        return RequestBody.fromContentProvider(content, length, "application/octet-stream");
    }

    /** Builds a PutObject request for {@link #send}. The store's encryption and storage class are not added here. */
    public Function<S3Client, PutObjectResponse> put(
            String key, ObjectHeaders headers, RequestBody body, Precondition precondition) throws S3Failure {
        ClientTraits known = client();
        PutObjectRequest.Builder request =
                PutObjectRequest.builder().bucket(name).key(key).contentType(headers.contentType());
        request.ifMatch(precondition.ifMatch()).ifNoneMatch(precondition.ifNoneMatch());
        request.overrideConfiguration(options -> {
            headers.addTo(options);
            known.prepareBody(options);
            precondition.limitRetries(options);
        });
        return s3 -> s3.putObject(request.build(), body);
    }

    /**
     * Like {@link ObjectHeaders#of}, but with the object's tags, which can decide who may read it. Fetching them costs
     * a request if there are any.
     */
    public ObjectHeaders headersWithTags(StoredObject object, StorePath path) throws IOException {
        ObjectHeaders headers = ObjectHeaders.of(object, path);
        if (!object.isTagged()) {
            return headers;
        }
        String key = key(object.path());
        return headers.withTags(send(s3 ->
                s3.getObjectTagging(request -> request.bucket(name).key(key)).tagSet()));
    }

    /** Like {@link #head}, but fails if the bucket is missing. That costs a second request for a missing object. */
    public Optional<StoredObject> stat(StorePath path) throws IOException {
        Optional<StoredObject> found = head(path);
        if (found.isEmpty()) {
            requireBucket();
        }
        return found;
    }

    public StoredObject existing(StorePath path) throws IOException {
        return stat(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    /**
     * Sends a HEAD request. The result is empty if the object or the whole bucket is missing: the reply has no body
     * that could tell the two apart.
     */
    public Optional<StoredObject> head(StorePath path) throws IOException {
        String key = key(path);
        try {
            HeadObjectResponse head =
                    send(s3 -> s3.headObject(request -> request.bucket(name).key(key)));
            ResourceInfo info = StoredObject.describe(path, head.contentLength(), head.lastModified(), head.eTag());
            return Optional.of(StoredObject.of(path, info, head));
        } catch (S3Failure ex) {
            if (ex.status == 404) {
                return Optional.empty();
            }
            throw ex;
        }
    }

    private void requireBucket() throws IOException {
        try {
            send(s3 -> s3.headBucket(request -> request.bucket(name)));
        } catch (S3Failure ex) {
            // A policy may allow listing only the prefix. A 403 still shows that the bucket exists.
            if (ex.status != 403) {
                throw ex.status == 404 ? new IOException(S3Failure.missingBucket(name), ex) : ex;
            }
        }
    }
}
