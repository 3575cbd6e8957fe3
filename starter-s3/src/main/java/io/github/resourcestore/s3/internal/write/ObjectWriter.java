package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.s3.internal.capability.ServerCapabilities;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.RetryPolicy;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import io.github.resourcestore.s3.internal.transfer.MultipartUpload;
import io.github.resourcestore.s3.internal.transfer.PartScheduler;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;

/** Starts the right kind of write for a mode, once the server is known to keep its conditions. */
public final class ObjectWriter {
    final Committer committer;

    private final Bucket bucket;
    private final ServerCapabilities server;

    public ObjectWriter(Bucket bucket, ServerCapabilities server) {
        this.bucket = bucket;
        this.server = server;
        this.committer = new Committer(bucket, server);
    }

    /** Refuses a write that could not be committed safely, before any content is sent. */
    WriteCondition require(StorePath path, WriteMode mode) throws IOException {
        bucket.key(path);
        WriteCondition condition = WriteCondition.of(path, mode);
        server.require(condition);
        if (mode.appends() && condition.isNone()) {
            server.require(new WriteCondition(path, "any", false, false));
            server.require(new WriteCondition(path, null, true, false));
        }
        return condition;
    }

    /** One that may not stream sends nothing until it is committed. */
    public PendingWrite begin(StorePath path, WriteMode mode, ObjectHeaders headers, boolean mayStream)
            throws IOException {
        bucket.requireLengthsKept();
        WriteCondition condition = require(path, mode);
        if (!condition.isNone()) {
            // A doomed stream fails when it is opened, as on other back ends. The commit decides all the same.
            committer.tryToCheck(condition);
        }
        return mayStream && condition.isNone() && !mode.appends() && !committer.mayLoseTags(headers)
                ? new StreamingUpload(bucket, committer, condition, headers.with(mode, path))
                : new SpooledWrite(bucket, committer, condition, mode, headers);
    }

    /** Writes an array without copying it. The mode does not append. */
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode, ObjectHeaders kept) throws IOException {
        bucket.requireLengthsKept();
        ObjectHeaders headers = kept.with(mode, path);
        WriteCondition condition = require(path, mode);
        int size = content.length;
        if (size <= bucket.partSize || committer.needsOneRequest(condition, headers, size)) {
            return RetryPolicy.whileRacing(
                    false, () -> committer.put(condition, headers, () -> new ByteArrayInputStream(content), size));
        }
        Parts slices = (upload, scheduler) -> scheduler.sendAll(size, bucket.partSize, (number, offset, length) -> {
            Supplier<InputStream> slice = () -> new ByteArrayInputStream(content, (int) offset, (int) length);
            upload.upload(number, scheduler.body(slice, length));
        });
        return inParts(condition, headers, size, false, slices);
    }

    /** Uploads or copies content whose parts are all at hand. */
    ResourceInfo inParts(WriteCondition condition, ObjectHeaders headers, long size, boolean copying, Parts parts)
            throws IOException {
        committer.requireInParts(condition, headers);
        if (!condition.isNone() && !bucket.client().aws()) {
            // Spares an upload that is doomed. Aborting one makes S3Mock delete the object that it would have replaced.
            committer.tryToCheck(condition);
        }
        return RetryPolicy.whileRacing(false, () -> {
            try (MultipartUpload upload = committer.beginParts(condition, headers, copying);
                    PartScheduler scheduler = new PartScheduler(bucket)) {
                parts.send(upload, scheduler);
                return committer.complete(condition, upload, size);
            }
        });
    }

    interface Parts {
        void send(MultipartUpload upload, PartScheduler scheduler) throws IOException;
    }
}
