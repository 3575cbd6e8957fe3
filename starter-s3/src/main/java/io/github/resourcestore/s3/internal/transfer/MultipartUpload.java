package io.github.resourcestore.s3.internal.transfer;

import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.Spool;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.Precondition;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.AbortMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.CopyPartResult;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.UploadPartCopyRequest;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/**
 * The requests of one multipart upload. Several threads may send parts. Closing aborts the upload unless it was
 * completed.
 */
public final class MultipartUpload implements AutoCloseable {
    public static final int MOST_PARTS = 10_000;

    private static final Log logger = LogFactory.getLog(MultipartUpload.class);

    private final Bucket bucket;
    private final String key;
    private final String id;
    private final @Nullable ChecksumAlgorithm checksum;
    private final Map<Integer, CompletedPart> parts = new ConcurrentSkipListMap<>();
    private boolean ended;

    /**
     * Starts the upload. S3 wants the parts' checksum algorithm declared now, so it is chosen from the client's
     * checksum mode.
     *
     * @param copying whether the server copies the parts from another object, in which case they have no checksums
     */
    public MultipartUpload(Bucket bucket, String key, ObjectHeaders headers, boolean copying) throws IOException {
        bucket.requireLengthsKept();
        this.bucket = bucket;
        this.key = key;
        this.checksum = !copying && bucket.client().sendsChecksums() ? ChecksumAlgorithm.CRC32 : null;
        var request = CreateMultipartUploadRequest.builder().bucket(bucket.name).key(key);
        request.contentType(headers.contentType()).checksumAlgorithm(checksum).overrideConfiguration(headers::addTo);
        this.id = bucket.send(s3 -> s3.createMultipartUpload(request.build())).uploadId();
        if (!StringUtils.hasText(id)) {
            throw S3Failure.unreadable("names no upload");
        }
    }

    public void upload(int number, RequestBody body) throws IOException {
        if (number > MOST_PARTS) {
            throw new IOException(
                    "S3 takes at most 10,000 parts; raise " + bucket.settings.propertyPrefix() + ".part-size");
        }
        var request = UploadPartRequest.builder().bucket(bucket.name).key(key).uploadId(id);
        request.partNumber(number).checksumAlgorithm(checksum).overrideConfiguration(bucket.client()::prepareBody);
        UploadPartResponse part = bucket.send(s3 -> s3.uploadPart(request.build(), body));
        String said = part.checksumCRC32();
        add(number, part.eTag(), checksum == null ? null : said != null ? said : crc32Of(body));
    }

    /** Computes a part's checksum. Some servers require it at completion, but do not return it for the part. */
    private static String crc32Of(RequestBody body) throws IOException {
        CRC32 sum = new CRC32();
        try (InputStream content = body.contentStreamProvider().newStream()) {
            Spool.pour(content, sum::update);
        } catch (AbortedException ex) {
            throw new InterruptedIOException("the transfer was stopped");
        }
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES).putInt((int) sum.getValue());
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** Copies a range of the source as one part. Its ETag is pinned, so that the parts cannot come from two objects. */
    public void copy(int number, StoredObject source, long offset, long length) throws IOException {
        var request = UploadPartCopyRequest.builder().uploadId(id).partNumber(number);
        request.sourceBucket(bucket.name).sourceKey(bucket.key(source.path()));
        request.destinationBucket(bucket.name).destinationKey(key).copySourceIfMatch(quoted(source.version()));
        // S3 refuses a range on a source of 5 MB or less.
        request.copySourceRange(
                length == source.info().size() ? null : "bytes=" + offset + "-" + (offset + length - 1));
        CopyPartResult part =
                bucket.send(s3 -> s3.uploadPartCopy(request.build())).copyPartResult();
        add(number, part == null ? null : part.eTag(), null);
    }

    private void add(int number, @Nullable String eTag, @Nullable String crc32) throws IOException {
        var part = CompletedPart.builder().partNumber(number).checksumCRC32(crc32);
        parts.put(number, part.eTag(quoted(eTag)).build());
    }

    private static String quoted(@Nullable String eTag) throws IOException {
        return "\"" + StoredObject.versionOf(eTag) + "\"";
    }

    /** Builds the request that completes the upload. Pass its reply to {@link #completed}. */
    public Function<S3Client, CompleteMultipartUploadResponse> complete(Precondition precondition) {
        var request =
                CompleteMultipartUploadRequest.builder().bucket(bucket.name).key(key);
        request.uploadId(id).multipartUpload(upload -> upload.parts(parts.values()));
        request.ifMatch(precondition.ifMatch()).ifNoneMatch(precondition.ifNoneMatch());
        request.overrideConfiguration(precondition::limitRetries);
        return s3 -> s3.completeMultipartUpload(request.build());
    }

    /** Marks the upload as completed, so that closing does not abort it, and returns the object's version. */
    public String completed(CompleteMultipartUploadResponse reply) throws IOException {
        boolean leftOut = reply.key() != null && !StringUtils.hasText(reply.eTag());
        String version = leftOut ? versionFromParts() : StoredObject.versionOf(reply.eTag());
        ended = true;
        return version;
    }

    /**
     * Computes the object's ETag from those of its parts, because Ceph leaves it out of the reply. A HEAD request
     * afterwards could return the ETag of a later write.
     */
    private String versionFromParts() throws IOException {
        ByteArrayOutputStream digests = new ByteArrayOutputStream();
        try {
            for (CompletedPart part : parts.values()) {
                digests.writeBytes(HexFormat.of().parseHex(StoredObject.versionOf(part.eTag())));
            }
        } catch (IllegalArgumentException ex) {
            throw S3Failure.unreadable("has no ETag");
        }
        return DigestUtils.md5DigestAsHex(digests.toByteArray()) + "-" + parts.size();
    }

    @Override
    public void close() {
        if (ended) {
            return;
        }
        ended = true;
        var request = AbortMultipartUploadRequest.builder().bucket(bucket.name).key(key);
        try {
            // The SDK sends nothing from an interrupted thread, and an interrupt is a common reason to be here.
            Interrupts.postpone(() -> bucket.send(
                    s3 -> s3.abortMultipartUpload(request.uploadId(id).build())));
        } catch (IOException ex) {
            if (!(ex instanceof S3Failure reply && reply.status == 404)) {
                String cost = "; its parts cost storage until a lifecycle rule removes them";
                logger.warn("Could not abort the upload of s3://" + bucket.name + "/" + key + cost, ex);
            }
        }
    }
}
