package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.WriteOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import software.amazon.awssdk.core.sync.RequestBody;

/** Starts the right kind of write for a mode, once the server is known to keep its conditions. */
final class Writes {

    private final Bucket bucket;
    private final Server server;
    private final Commit commit;

    Writes(Bucket bucket, Server server, Commit commit) {
        this.bucket = bucket;
        this.server = server;
        this.commit = commit;
    }

    /** Refuses a write that could not be committed safely, before any content is sent. */
    Condition require(StorePath path, WriteMode mode) throws IOException {
        bucket.key(path);
        Condition condition = Condition.of(path, mode);
        server.require(condition);
        if (mode.appends() && condition.isNone()) {
            server.require(new Condition(path, "any", false, false));
            server.require(new Condition(path, null, true, false));
        }
        return condition;
    }

    PendingWrite begin(StorePath path, WriteMode mode, ObjectHeaders headers) throws IOException {
        return begin(path, mode, headers, true);
    }

    /** One that may not stream sends nothing until it is committed. */
    PendingWrite begin(StorePath path, WriteMode mode, ObjectHeaders headers, boolean mayStream) throws IOException {
        bucket.requireLengthsKept();
        Condition condition = require(path, mode);
        if (!condition.isNone()) {
            checkEarly(path, mode);
        }
        return mayStream && WriteOptions.areUnconditional(mode.options()) && !commit.mayLoseTags(headers)
                ? new Upload(bucket, commit, condition, headers.with(mode, path))
                : new RepeatableWrite(bucket, commit, path, mode, headers);
    }

    /** Fails a doomed stream when it is opened, as other back ends do. The commit decides all the same. */
    private void checkEarly(StorePath path, WriteMode mode) throws IOException {
        try {
            mode.check(
                    path,
                    (mode.createsNew() ? bucket.head(path) : bucket.stat(path))
                            .map(StoredObject::info)
                            .orElse(null));
        } catch (S3Failure ex) {
            // A policy may allow writing without reading.
            if (ex.status != 403) {
                throw ex;
            }
        }
    }

    /** Writes an array without copying it. The mode does not append. */
    ResourceInfo whole(StorePath path, byte[] content, WriteMode mode, ObjectHeaders kept) throws IOException {
        bucket.requireLengthsKept();
        ObjectHeaders headers = kept.with(mode, path);
        Condition condition = require(path, mode);
        if (content.length <= bucket.partSize || commit.needsOneRequest(condition, headers, content.length)) {
            return condition.attempt(() -> commit.put(condition, headers, Upload.body(content, 0, content.length)));
        }
        commit.lookBeforeParts(condition);
        return condition.attempt(() -> {
            try (MultipartUpload parts = new MultipartUpload(bucket, bucket.key(path), headers, false);
                    Crew crew = Crew.forWriting(bucket)) {
                List<Crew.Task> tasks = new ArrayList<>();
                for (long offset = 0; offset < content.length; offset += bucket.partSize) {
                    int number = tasks.size() + 1;
                    int start = (int) offset;
                    int length = Math.min(bucket.partSize, content.length - start);
                    tasks.add(() -> parts.upload(
                            number,
                            RequestBody.fromContentProvider(
                                    () -> crew.stoppable(new ByteArrayInputStream(content, start, length)),
                                    length,
                                    Upload.BINARY)));
                }
                crew.runAll(bucket.lanes, tasks);
                return Bucket.describe(path, (long) content.length, null, commit.complete(condition, parts));
            }
        });
    }
}
