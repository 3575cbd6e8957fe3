package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;

/** A prefix in a bucket, and the one way to send it a request: no SDK exception gets past {@link #send}. */
final class Bucket {

    private static final int LONGEST_KEY = 1024;
    private static final Log logger = LogFactory.getLog(S3Backend.class);

    final String name;
    final String prefix;
    final int partSize;
    final BucketSettings settings;
    final Lanes lanes;
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private final StorePath root;
    private final Supplier<S3Client> client;
    private volatile @Nullable ClientTraits traits;

    Bucket(Supplier<S3Client> client, String name, String prefix, BucketSettings settings) {
        Assert.hasText(name, "The bucket's name must not be empty");
        this.settings = settings;
        this.lanes = new Lanes(settings.concurrency(), settings.partSize());
        this.client = client;
        this.name = name;
        this.root = StorePath.of(prefix);
        this.prefix = root.prefix();
        this.partSize = settings.partSize();
    }

    Bucket withConcurrency(int concurrency) {
        return new Bucket(client, name, prefix, settings.withConcurrency(concurrency));
    }

    void warnOnce(String warning) {
        if (warnings.add(warning)) {
            logger.warn("In s3://" + name + "/" + prefix + ", " + warning);
        }
    }

    /** Whether the application made the client, so that it may have few connections or depend on the calling thread. */
    boolean hasForeignClient() {
        return !(client instanceof OwnClient);
    }

    String key(StorePath path) {
        String key = prefix + path;
        if (key.getBytes(UTF_8).length > LONGEST_KEY) {
            throw new InvalidPathException(
                    path.toString(), "with the store's prefix, the S3 key is longer than 1,024 UTF-8 bytes");
        }
        return key;
    }

    URI uri(StorePath path) {
        return URI.create("s3://" + name + "/" + (root.isRoot() ? "" : root.toUriPath() + "/") + path.toUriPath());
    }

    <T> T send(Function<S3Client, T> request) throws S3Failure {
        try {
            return request.apply(client.get());
        } catch (RuntimeException ex) {
            // A closed pool, a broken profile and a reply that cannot be parsed all come as plain JDK exceptions.
            throw failure(ex);
        }
    }

    S3Failure failure(RuntimeException ex) {
        ClientTraits known = traits;
        return S3Failure.of(ex, name, known == null || known.sendsChecksums(), settings.propertyPrefix());
    }

    ClientTraits client() throws S3Failure {
        ClientTraits known = traits;
        if (known == null) {
            known = send(ClientTraits::of);
            traits = known;
        }
        return known;
    }

    void requireLengthsKept() throws IOException {
        if (client().encrypting()) {
            throw new IOException("the S3Client encrypts, so sizes, ranges and appends would be wrong for what it"
                    + " writes. Give the store a plain client, and let the bucket encrypt");
        }
    }

    /** Such a bucket lists in no order, and only whole directories. */
    boolean isDirectoryBucket() {
        return name.endsWith("--x-s3") || name.endsWith("--xa-s3");
    }

    ListObjectsV2Response list(Consumer<ListObjectsV2Request.Builder> details) throws IOException {
        ListObjectsV2Response page = send(s3 -> s3.listObjectsV2(request -> details.accept(request.bucket(name))));
        // Any well-formed page, such as a proxy's, would pass for an empty listing.
        if (page.isTruncated() == null && page.name() == null && page.keyCount() == null && !page.hasContents()) {
            throw unreadable("is no listing");
        }
        return page;
    }

    Optional<StoredObject> stat(StorePath path) throws IOException {
        Optional<StoredObject> found = head(path);
        if (found.isEmpty()) {
            requireBucket();
        }
        return found;
    }

    StoredObject existing(StorePath path) throws IOException {
        return stat(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    /** Empty for a missing bucket too: a reply to HEAD has no body that could tell the two apart. */
    Optional<StoredObject> head(StorePath path) throws IOException {
        String key = key(path);
        try {
            HeadObjectResponse head =
                    send(s3 -> s3.headObject(request -> request.bucket(name).key(key)));
            return Optional.of(StoredObject.of(
                    path, describe(path, head.contentLength(), head.lastModified(), head.eTag()), head));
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
            // A policy may allow listing the prefix alone. A bucket that refuses us does exist.
            if (ex.status != 403) {
                throw ex.status == 404 ? new IOException(S3Failure.missingBucket(name), ex) : ex;
            }
        }
    }

    /** Times are cut to seconds, which is all that HEAD gives, so that it agrees with a listing. */
    static ResourceInfo describe(
            StorePath path, @Nullable Long size, @Nullable Instant modified, @Nullable String eTag) {
        Instant time = Objects.requireNonNullElseGet(modified, Instant::now).truncatedTo(ChronoUnit.SECONDS);
        return ResourceInfo.file(
                path.toString(), size == null ? 0 : size, time, eTag == null ? "" : eTag.replace("\"", ""));
    }

    /** A reply without an entity tag does not show that S3 saw the request. */
    static String version(@Nullable String eTag) throws IOException {
        String version = eTag == null ? "" : eTag.replace("\"", "");
        if (version.isEmpty()) {
            throw unreadable("has no ETag");
        }
        return version;
    }

    static IOException unreadable(String fault) {
        return new IOException("the server's reply " + fault + ". Check that the store's s3.endpoint leads to S3");
    }

    static String eTag(String version) {
        return "\"" + version + "\"";
    }
}
