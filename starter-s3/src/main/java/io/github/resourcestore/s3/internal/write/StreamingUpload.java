package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import io.github.resourcestore.s3.internal.transfer.MultipartUpload;
import io.github.resourcestore.s3.internal.transfer.PartScheduler;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to upload a stream. Content that fits in one part is sent as a single PutObject. Larger content becomes a
 * multipart upload, in which full parts are sent while the next part is being filled.
 */
final class StreamingUpload implements PendingWrite {
    private final Bucket bucket;
    private final Committer committer;
    private final WriteCondition condition;
    private final ObjectHeaders headers;
    private final PartScheduler scheduler;
    private PartBuffer part = new PartBuffer();
    private int partsSent;
    private long size;
    private @Nullable MultipartUpload multipart;

    StreamingUpload(Bucket bucket, Committer committer, WriteCondition condition, ObjectHeaders headers) {
        this.bucket = bucket;
        this.committer = committer;
        this.condition = condition;
        this.headers = headers;
        this.scheduler = new PartScheduler(bucket);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        scheduler.throwFailure();
        for (int done = 0; done < length; ) {
            if (part.size() == bucket.partSize) {
                sendPart(part.hasPermit());
            }
            int count = Math.min(length - done, bucket.partSize - part.size());
            if (part.needsRoomFor(count)) {
                part.makeRoom(scheduler.awaitPermit(bucket.permits::forUpload));
            }
            part.write(bytes, offset + done, count);
            done += count;
        }
        size += length;
    }

    /**
     * Sends the buffered part, and starts the multipart upload if this is the first. The part must be full, unless it
     * is the last.
     *
     * @param inBackground whether another thread may send the part; if false, all parts have been sent on return
     */
    MultipartUpload sendPart(boolean inBackground) throws IOException {
        MultipartUpload upload = multipart != null ? multipart : committer.beginParts(condition, headers, false);
        multipart = upload;
        PartBuffer full = part;
        int number = ++partsSent;
        part = new PartBuffer();
        scheduler.send(() -> upload.upload(number, scheduler.body(full::open, full.size())), full::close, inBackground);
        return upload;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        return multipart == null
                ? committer.put(condition, headers, part::open, size)
                : committer.complete(condition, sendPart(false), size);
    }

    @Override
    public void close() {
        scheduler.close();
        part.close();
        if (multipart != null) {
            multipart.close();
        }
    }
}
