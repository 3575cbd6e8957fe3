package io.github.resourcestore.s3;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.zip.CRC32;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.CopyPartResult;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** An upload in parts, which may be sent by several threads. It is aborted on close unless it was completed. */
final class MultipartUpload implements AutoCloseable {

    static final int MOST_PARTS = 10_000;

    private static final Log logger = LogFactory.getLog(S3Backend.class);

    private final Bucket bucket;
    private final String key;
    private final String id;
    private final @Nullable ChecksumAlgorithm checksum;
    private final Map<Integer, CompletedPart> parts = new ConcurrentSkipListMap<>();
    private boolean ended;

    /** S3 wants parts' checksums declared when an upload starts, so this follows the client's checksum mode. */
    MultipartUpload(Bucket bucket, String key, ObjectHeaders headers, boolean copying) throws IOException {
        bucket.requireLengthsKept();
        this.bucket = bucket;
        this.key = key;
        this.checksum = !copying && bucket.client().sendsChecksums() ? ChecksumAlgorithm.CRC32 : null;
        // A trial's object lives for a moment, and a cold class would charge for months.
        ObjectHeaders stored = headers.equals(ObjectHeaders.NONE)
                ? headers.encryptedAs(bucket.settings)
                : headers.storedAs(bucket.settings);
        String given = bucket.send(s3 -> s3.createMultipartUpload(request -> request.bucket(bucket.name)
                        .key(key)
                        .contentType(headers.contentType())
                        .checksumAlgorithm(checksum)
                        .overrideConfiguration(stored::addTo)))
                .uploadId();
        if (!StringUtils.hasText(given)) {
            throw Bucket.unreadable("names no upload");
        }
        this.id = given;
    }

    void upload(int number, RequestBody body) throws IOException {
        checkNumber(number);
        ClientTraits client = bucket.client();
        UploadPartResponse part = bucket.send(s3 -> s3.uploadPart(
                request -> request.bucket(bucket.name)
                        .key(key)
                        .uploadId(id)
                        .partNumber(number)
                        .checksumAlgorithm(checksum)
                        .overrideConfiguration(options -> RequestOptions.forBody(options, client)),
                body));
        parts.put(
                number,
                CompletedPart.builder()
                        .partNumber(number)
                        .eTag(Bucket.eTag(Bucket.version(part.eTag())))
                        .checksumCRC32(
                                checksum == null
                                        ? null
                                        : part.checksumCRC32() != null ? part.checksumCRC32() : crc32Of(body))
                        .build());
    }

    /** Some servers want a part's checksum at the completion, and did not say it. */
    private static String crc32Of(RequestBody body) throws IOException {
        CRC32 sum = new CRC32();
        try (InputStream content = body.contentStreamProvider().newStream()) {
            Spool.pour(content, sum::update);
        } catch (AbortedException ex) {
            throw new InterruptedIOException("the transfer was stopped");
        }
        return Base64.getEncoder()
                .encodeToString(ByteBuffer.allocate(Integer.BYTES)
                        .putInt((int) sum.getValue())
                        .array());
    }

    /** The source's version is pinned, so that the parts cannot come from two objects. */
    void copy(int number, StoredObject source, long first, long last) throws IOException {
        // S3 refuses a range on a source of 5 MB or less.
        String range = last - first + 1 == source.info().size() ? null : "bytes=" + first + "-" + last;
        String sourceKey = bucket.key(source.path());
        String eTag = Bucket.eTag(source.version());

        CopyPartResult part = bucket.send(s3 -> s3.uploadPartCopy(request -> request.sourceBucket(bucket.name)
                        .sourceKey(sourceKey)
                        .copySourceIfMatch(eTag)
                        .copySourceRange(range)
                        .destinationBucket(bucket.name)
                        .destinationKey(key)
                        .uploadId(id)
                        .partNumber(number)))
                .copyPartResult();
        parts.put(
                number,
                CompletedPart.builder()
                        .partNumber(number)
                        .eTag(Bucket.eTag(Bucket.version(part == null ? null : part.eTag())))
                        .build());
    }

    private void checkNumber(int number) throws IOException {
        if (number > MOST_PARTS) {
            throw new IOException(
                    "S3 takes at most 10,000 parts; raise " + bucket.settings.propertyPrefix() + ".part-size");
        }
    }

    /** The last request, whose reply goes to {@link #completed}. */
    CompleteMultipartUploadResponse complete(S3Client s3, @Nullable String ifMatch, @Nullable String ifNoneMatch) {
        return s3.completeMultipartUpload(request -> request.bucket(bucket.name)
                .key(key)
                .uploadId(id)
                .multipartUpload(upload -> upload.parts(parts.values()))
                .ifMatch(ifMatch)
                .ifNoneMatch(ifNoneMatch)
                .overrideConfiguration(options -> {
                    if (ifMatch != null || ifNoneMatch != null) {
                        options.addPlugin(RequestOptions.ONCE);
                    }
                }));
    }

    /** Returns the object's version. */
    String completed(CompleteMultipartUploadResponse reply) throws IOException {
        boolean leftOut = reply.key() != null && !StringUtils.hasText(reply.eTag());
        String version = leftOut ? versionFromParts() : Bucket.version(reply.eTag());
        ended = true;
        return version;
    }

    /** Ceph does not say it. Asking afterwards could give the version of a later write. */
    private String versionFromParts() throws IOException {
        ByteArrayOutputStream digests = new ByteArrayOutputStream();
        try {
            for (CompletedPart part : parts.values()) {
                digests.writeBytes(HexFormat.of().parseHex(Bucket.version(part.eTag())));
            }
        } catch (IllegalArgumentException ex) {
            throw Bucket.unreadable("has no ETag");
        }
        return DigestUtils.md5DigestAsHex(digests.toByteArray()) + "-" + parts.size();
    }

    @Override
    public void close() {
        if (ended) {
            return;
        }
        ended = true;
        // The SDK sends nothing from an interrupted thread, and an interrupt is a common reason to be here.
        boolean interrupted = Thread.interrupted();
        try {
            bucket.send(s3 -> s3.abortMultipartUpload(
                    request -> request.bucket(bucket.name).key(key).uploadId(id)));
        } catch (S3Failure ex) {
            if (ex.status != 404) {
                logger.warn(
                        "Could not abort the upload of s3://" + bucket.name + "/" + key
                                + "; its parts cost storage until a lifecycle rule removes them",
                        ex);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
