package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

/** A prefix in a bucket, and the one way to send it a request: no SDK exception gets past {@link #send}. */
final class Bucket {

    static final DataSize DEFAULT_PART_SIZE = DataSize.ofMegabytes(16);

    private static final int LONGEST_KEY = 1024;

    final String name;
    final String prefix;
    final int partSize;
    private final StorePath root;
    private final Supplier<S3Client> client;

    Bucket(Supplier<S3Client> client, String name, String prefix, DataSize partSize) {
        Assert.hasText(name, "The bucket's name must not be empty");
        checkPartSize(partSize);
        this.client = client;
        this.name = name;
        this.root = StorePath.of(prefix);
        this.prefix = root.prefix();
        this.partSize = (int) partSize.toBytes();
    }

    static void checkPartSize(DataSize size) {
        Assert.isTrue(
                size.compareTo(DataSize.ofMegabytes(5)) >= 0 && size.compareTo(DataSize.ofGigabytes(1)) <= 0,
                "resource-store.s3.part-size must be from 5MB to 1GB");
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
        } catch (SdkException | UncheckedIOException | IllegalStateException ex) {
            // The HTTP client reports a closed pool, and the SDK a broken profile, with plain JDK exceptions.
            throw S3Failure.of(ex, name);
        }
    }

    Optional<ResourceInfo> stat(StorePath path) throws IOException {
        Optional<ResourceInfo> found = head(path);
        if (found.isEmpty()) {
            requireBucket();
        }
        return found;
    }

    /** Empty for a missing bucket too: a reply to HEAD has no body that could tell the two apart. */
    Optional<ResourceInfo> head(StorePath path) throws IOException {
        String key = key(path);
        try {
            HeadObjectResponse head =
                    send(s3 -> s3.headObject(request -> request.bucket(name).key(key)));
            return Optional.of(describe(path, head.contentLength(), head.lastModified(), head.eTag()));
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

    static String contentType(StorePath path) {
        return ResourceInfo.file(path.toString(), 0, Instant.EPOCH, "").contentType();
    }

    static String eTag(String version) {
        return "\"" + version + "\"";
    }
}
