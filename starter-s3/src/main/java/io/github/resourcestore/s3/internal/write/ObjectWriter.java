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

/**
 * Chooses how a write is sent, after checking that the server enforces its condition. The package's documentation
 * describes the whole protocol.
 */
public final class ObjectWriter {
    final Committer committer;

    private final Bucket bucket;
    private final ServerCapabilities server;

    public ObjectWriter(Bucket bucket, ServerCapabilities server) {
        this.bucket = bucket;
        this.server = server;
        this.committer = new Committer(bucket, server);
    }

    /**
     * Refuses a write that could not be committed safely, before any content is sent.
     *
     * @return the condition that the caller gave, which may be none
     */
    WriteCondition require(StorePath path, WriteMode mode) throws IOException {
        bucket.key(path);
        WriteCondition condition = WriteCondition.of(path, mode);
        server.require(condition);
        if (mode.appends() && condition.isNone()) {
            // An append uses If-Match if the object exists and If-None-Match if it does not, so it needs both.
            server.require(new WriteCondition(path, "any", false, false));
            server.require(new WriteCondition(path, null, true, false));
        }
        return condition;
    }

    /**
     * Opens a write whose content comes as a stream.
     *
     * @param mayStream whether parts may be sent before the commit; if false, all content is spooled until then
     */
    public PendingWrite begin(StorePath path, WriteMode mode, ObjectHeaders headers, boolean mayStream)
            throws IOException {
        bucket.requireLengthsKept();
        WriteCondition condition = require(path, mode);
        if (!condition.isNone()) {
            // A doomed stream fails when it is opened, as on other back ends. The commit checks the condition again.
            committer.tryToCheck(condition);
        }
        return mayStream && condition.isNone() && !mode.appends() && !committer.mayLoseTags(headers)
                ? new StreamingUpload(bucket, committer, condition, headers.with(mode, path))
                : new SpooledWrite(bucket, committer, condition, mode, headers);
    }

    /**
     * Writes an array without copying it.
     *
     * @param mode how to write; must not append
     * @param kept the object's headers, before the mode's metadata is added
     */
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

    /**
     * Runs a multipart upload whose parts are all available, and repeats it if S3 reports a race.
     *
     * @param copying whether the server copies the parts from another object
     */
    ResourceInfo inParts(WriteCondition condition, ObjectHeaders headers, long size, boolean copying, Parts parts)
            throws IOException {
        committer.requireInParts(condition, headers);
        if (!condition.isNone() && !bucket.client().aws()) {
            // Do not start a doomed upload: aborting it makes S3Mock delete the object that it would have replaced.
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

    /** Sends all parts of an upload. It is called again, with a new upload, for each retry. */
    interface Parts {
        void send(MultipartUpload upload, PartScheduler scheduler) throws IOException;
    }
}
