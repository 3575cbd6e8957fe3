package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;

/** One attempt to upload an object: a single request if it fits in a part, otherwise part by part. */
final class Upload implements PendingWrite {

    static final String BINARY = "application/octet-stream";

    private final Bucket bucket;
    private final Commit commit;
    private final Condition condition;
    private final ObjectHeaders headers;
    private byte[] buffer = new byte[0];
    private int buffered;
    private long size;
    private @Nullable MultipartUpload multipart;

    Upload(Bucket bucket, Commit commit, Condition condition, ObjectHeaders headers) {
        this.bucket = bucket;
        this.commit = commit;
        this.condition = condition;
        this.headers = headers;
    }

    /** Can be sent again on a retry, and makes no copy, unlike {@code RequestBody.fromBytes}. */
    static RequestBody body(byte[] bytes, int offset, int length) {
        return RequestBody.fromContentProvider(() -> new ByteArrayInputStream(bytes, offset, length), length, BINARY);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (buffered == bucket.partSize) {
                uploadPart();
            }
            int count = Math.min(length - done, bucket.partSize - buffered);
            if (buffered + count > buffer.length) {
                buffer = Arrays.copyOf(
                        buffer, (int) Math.min(bucket.partSize, Math.max(buffered + count, 4L * buffer.length)));
            }
            System.arraycopy(bytes, offset + done, buffer, buffered, count);
            buffered += count;
            done += count;
        }
        size += length;
    }

    private MultipartUpload uploadPart() throws IOException {
        if (multipart == null) {
            commit.requireInParts(condition, headers);
            multipart = new MultipartUpload(bucket, bucket.key(condition.path()), headers, false);
        }
        MultipartUpload parts = multipart;
        parts.upload(buffer, 0, buffered);
        buffered = 0;
        return parts;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        if (multipart == null) {
            return commit.put(condition, headers, body(buffer, 0, buffered));
        }
        return Bucket.describe(condition.path(), size, null, commit.complete(condition, uploadPart()));
    }

    @Override
    public void close() {
        buffer = new byte[0];
        if (multipart != null) {
            multipart.close();
        }
    }
}
