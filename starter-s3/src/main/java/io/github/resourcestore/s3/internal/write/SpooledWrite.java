package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.Spool;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.RetryPolicy;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import io.github.resourcestore.s3.internal.read.ObjectStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.NoSuchFileException;

/**
 * A write that buffers its content until the commit. A conditional write or an append may have to send the content
 * twice, and an object with tags may have to go in a single request.
 */
final class SpooledWrite implements PendingWrite {
    private final Bucket bucket;
    private final Committer committer;
    private final WriteCondition given;
    private final WriteMode mode;
    private final ObjectHeaders headers;
    private final Spool content = new Spool(Bucket.MOST_SPOOLED_IN_MEMORY);

    /**
     * Creates an empty write.
     *
     * @param given the condition that the caller gave, which may be none
     * @param headers the headers for a new object; an object that is appended to keeps its own
     */
    SpooledWrite(Bucket bucket, Committer committer, WriteCondition given, WriteMode mode, ObjectHeaders headers) {
        this.bucket = bucket;
        this.committer = committer;
        this.given = given;
        this.mode = mode;
        this.headers = headers;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        content.write(bytes, offset, length);
    }

    @Override
    public ResourceInfo commit() throws IOException {
        return mode.appends() && !mode.createsNew()
                ? InheritedSettings.attempt(bucket, kept -> RetryPolicy.whileRacing(given.isNone(), () -> append(kept)))
                : RetryPolicy.whileRacing(false, () -> send(given, headers, InputStream.nullInputStream(), 0));
    }

    /** S3 cannot append, so this rewrites the object on the condition that it is still the one that was read. */
    private ResourceInfo append(InheritedSettings inherited) throws IOException {
        StorePath path = given.path();
        try (ObjectStream old = ObjectStream.open(bucket, path, 0, Long.MAX_VALUE)) {
            StoredObject current = inherited.from(old.object());
            mode.check(path, current.info());
            long size = old.size();
            InputStream before = current.isTagged() ? old.freeingConnection() : old;
            ObjectHeaders kept = bucket.headersWithTags(current, path).encryptedAtLeastAs(headers);
            return send(new WriteCondition(path, current.version(), false, !given.isNone()), kept, before, size);
        } catch (NoSuchFileException ex) {
            mode.check(path, null);
            return send(new WriteCondition(path, null, true, false), headers, InputStream.nullInputStream(), 0);
        }
    }

    /**
     * Uploads {@code before} and then the buffered content, as one object.
     *
     * @param before the content of the object that is appended to; empty if there is none
     * @param size the length of {@code before}, or -1 if it is unknown
     */
    private ResourceInfo send(WriteCondition condition, ObjectHeaders kept, InputStream before, long size)
            throws IOException {
        ObjectHeaders sent = kept.with(mode, given.path());
        try (Spool start = new Spool(Bucket.MOST_SPOOLED_IN_MEMORY);
                StreamingUpload upload = new StreamingUpload(bucket, committer, condition, sent)) {
            if (size < 0 || committer.needsOneRequest(condition, sent, size + content.size())) {
                Spool.pour(before, start::write);
                long total = start.size() + content.size();
                if (committer.needsOneRequest(condition, sent, total)) {
                    return committer.put(
                            condition, sent, () -> new SequenceInputStream(start.open(), content.open()), total);
                }
                Spool.pour(start.open(), upload::write);
            } else {
                Spool.pour(before, upload::write);
            }
            Spool.pour(content.open(), upload::write);
            return upload.commit();
        }
    }

    @Override
    public void close() {
        content.close();
    }
}
