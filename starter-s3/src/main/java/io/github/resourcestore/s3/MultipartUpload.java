package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.UploadPartCopyResponse;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** An upload in parts, which is aborted on close unless it was completed. */
final class MultipartUpload implements AutoCloseable {

    static final int MOST_PARTS = 10_000;

    private static final Log logger = LogFactory.getLog(S3Backend.class);

    private final Bucket bucket;
    private final String key;
    private final String id;
    private final @Nullable ChecksumAlgorithm checksum;
    private final List<CompletedPart> parts = new ArrayList<>();
    private boolean ended;

    /** S3 wants parts' checksums declared when an upload starts, so this follows the client's checksum mode. */
    MultipartUpload(Bucket bucket, StorePath path, boolean copying) throws IOException {
        this.bucket = bucket;
        this.key = bucket.key(path);
        this.checksum = !copying && bucket.send(MultipartUpload::sendsChecksums) ? ChecksumAlgorithm.CRC32 : null;
        this.id = bucket.send(s3 -> s3.createMultipartUpload(request -> request.bucket(bucket.name)
                        .key(key)
                        .contentType(Bucket.contentType(path))
                        .checksumAlgorithm(checksum)))
                .uploadId();
    }

    private static boolean sendsChecksums(S3Client s3) {
        return s3.serviceClientConfiguration().requestChecksumCalculation() != RequestChecksumCalculation.WHEN_REQUIRED;
    }

    void upload(byte[] bytes, int offset, int length) throws IOException {
        int number = nextNumber();
        UploadPartResponse part = bucket.send(s3 -> s3.uploadPart(
                request -> request.bucket(bucket.name)
                        .key(key)
                        .uploadId(id)
                        .partNumber(number)
                        .checksumAlgorithm(checksum),
                Upload.body(bytes, offset, length)));
        parts.add(CompletedPart.builder()
                .partNumber(number)
                .eTag(part.eTag())
                .checksumCRC32(checksum == null ? null : part.checksumCRC32())
                .build());
    }

    /** The source's version is pinned, so that the parts cannot come from two objects. */
    void copy(String sourceKey, ResourceInfo source, long first, long last) throws IOException {
        // S3 refuses a range on a source of 5 MB or less.
        String range = last - first + 1 == source.size() ? null : "bytes=" + first + "-" + last;
        int number = nextNumber();
        try {
            UploadPartCopyResponse part =
                    bucket.send(s3 -> s3.uploadPartCopy(request -> request.sourceBucket(bucket.name)
                            .sourceKey(sourceKey)
                            .copySourceIfMatch(Bucket.eTag(source.version()))
                            .copySourceRange(range)
                            .destinationBucket(bucket.name)
                            .destinationKey(key)
                            .uploadId(id)
                            .partNumber(number)));
            parts.add(CompletedPart.builder()
                    .partNumber(number)
                    .eTag(part.copyPartResult().eTag())
                    .build());
        } catch (S3Failure ex) {
            throw ex.status == 412 || ex.isMissingKey()
                    ? new IOException("the source changed during the copy", ex)
                    : ex;
        }
    }

    private int nextNumber() throws IOException {
        if (parts.size() == MOST_PARTS) {
            throw new IOException("S3 takes at most 10,000 parts; raise resource-store.s3.part-size");
        }
        return parts.size() + 1;
    }

    String complete(Condition condition) throws IOException {
        CompleteMultipartUploadResponse done =
                bucket.send(s3 -> s3.completeMultipartUpload(request -> request.bucket(bucket.name)
                        .key(key)
                        .uploadId(id)
                        .multipartUpload(upload -> upload.parts(parts))
                        .ifMatch(condition.ifMatch())
                        .ifNoneMatch(condition.ifNoneMatch())));
        ended = true;
        return done.eTag();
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
