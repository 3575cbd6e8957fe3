package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/** One attempt to upload an object: a single request if it fits in a part, otherwise part by part. */
final class Upload implements PendingWrite {

    private final Bucket bucket;
    private final Condition condition;
    private byte[] buffer = new byte[0];
    private int buffered;
    private long size;
    private @Nullable MultipartUpload multipart;

    Upload(Bucket bucket, Condition condition) {
        this.bucket = bucket;
        this.condition = condition;
    }

    /** Uploads an array without copying it. */
    static ResourceInfo whole(Bucket bucket, Condition condition, byte[] content) throws IOException {
        if (content.length <= bucket.partSize) {
            return put(bucket, condition, content, content.length);
        }
        try (MultipartUpload parts = new MultipartUpload(bucket, condition.path(), false)) {
            for (long offset = 0; offset < content.length; offset += bucket.partSize) {
                parts.upload(content, (int) offset, (int) Math.min(bucket.partSize, content.length - offset));
            }
            return Bucket.describe(condition.path(), (long) content.length, null, parts.complete(condition));
        }
    }

    private static ResourceInfo put(Bucket bucket, Condition condition, byte[] bytes, int length) throws IOException {
        StorePath path = condition.path();
        String key = bucket.key(path);
        PutObjectResponse put = bucket.send(s3 -> s3.putObject(
                request -> request.bucket(bucket.name)
                        .key(key)
                        .contentType(Bucket.contentType(path))
                        .ifMatch(condition.ifMatch())
                        .ifNoneMatch(condition.ifNoneMatch()),
                body(bytes, 0, length)));
        return Bucket.describe(path, (long) length, null, put.eTag());
    }

    /** Can be sent again on a retry, and makes no copy, unlike {@code RequestBody.fromBytes}. */
    static RequestBody body(byte[] bytes, int offset, int length) {
        return RequestBody.fromContentProvider(
                () -> new ByteArrayInputStream(bytes, offset, length), length, "application/octet-stream");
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
            multipart = new MultipartUpload(bucket, condition.path(), false);
        }
        MultipartUpload parts = multipart;
        parts.upload(buffer, 0, buffered);
        buffered = 0;
        return parts;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        if (multipart == null) {
            return put(bucket, condition, buffer, buffered);
        }
        return Bucket.describe(condition.path(), size, null, uploadPart().complete(condition));
    }

    @Override
    public void close() {
        buffer = new byte[0];
        if (multipart != null) {
            multipart.close();
        }
    }
}
