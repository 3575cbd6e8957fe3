package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;

/** One attempt to upload an object: a single request if it fits in a part, otherwise in parts that go up while the next is filled. */
final class Upload implements PendingWrite {

    static final String BINARY = "application/octet-stream";

    private final Bucket bucket;
    private final Commit commit;
    private final Condition condition;
    private final ObjectHeaders headers;
    private final Crew crew;
    private PartBuffer part = new PartBuffer();
    private int partsSent;
    private long size;
    private @Nullable MultipartUpload multipart;

    Upload(Bucket bucket, Commit commit, Condition condition, ObjectHeaders headers) {
        this.bucket = bucket;
        this.crew = Crew.forWriting(bucket);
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
        crew.throwFailure();
        for (int done = 0; done < length; ) {
            if (part.size() == bucket.partSize) {
                sendPart();
            }
            int count = Math.min(length - done, bucket.partSize - part.size());
            if (part.needsHousingFor(count)) {
                part.house(awaitLane());
            }
            part.write(bytes, offset + done, count);
            done += count;
        }
        size += length;
    }

    /** Null if other transfers have them all. */
    private Lanes.@Nullable Lane awaitLane() throws IOException {
        Lanes.Lane lane = bucket.lanes.forUpload();
        while (lane == null && crew.awaitOldest()) {
            lane = bucket.lanes.forUpload();
        }
        return lane;
    }

    private void sendPart() throws IOException {
        PartBuffer full = part;
        Crew.Task sending = sending(full);
        if (full.hasLane() && bucket.lanes.allowThreads()) {
            crew.start(sending, full::close);
        } else {
            crew.runLast(sending);
            full.close();
        }
        part = new PartBuffer();
    }

    private Crew.Task sending(PartBuffer content) throws IOException {
        if (multipart == null) {
            commit.requireInParts(condition, headers);
            multipart = new MultipartUpload(bucket, bucket.key(condition.path()), headers, false);
        }
        MultipartUpload parts = multipart;
        int number = ++partsSent;
        return () -> parts.upload(
                number, RequestBody.fromContentProvider(() -> crew.stoppable(content.open()), content.size(), BINARY));
    }

    @Override
    public ResourceInfo commit() throws IOException {
        if (multipart == null) {
            return commit.put(condition, headers, RequestBody.fromContentProvider(part::open, part.size(), BINARY));
        }
        MultipartUpload parts = multipart;
        crew.runLast(sending(part));
        return Bucket.describe(condition.path(), size, null, commit.complete(condition, parts));
    }

    @Override
    public void close() {
        crew.close();
        part.close();
        if (multipart != null) {
            multipart.close();
        }
    }
}
