package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.KeyedLock;
import io.github.resourcestore.s3.internal.capability.ConditionSupport;
import io.github.resourcestore.s3.internal.capability.Quoting;
import io.github.resourcestore.s3.internal.capability.ServerCapabilities;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.Precondition;
import io.github.resourcestore.s3.internal.client.RetryPolicy;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import io.github.resourcestore.s3.internal.transfer.MultipartUpload;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/**
 * Sends the request that makes a write visible, with its condition in a form that the server enforces. This is step 3
 * of the protocol in the package's documentation.
 */
final class Committer {
    /** The most that one request can put or copy. */
    static final long LARGEST_REQUEST = 5L << 30;

    private final Bucket bucket;
    private final ServerCapabilities server;

    /**
     * Locks a path from the look to the write where the server may ignore the condition, so that the condition still
     * holds among this store's conditional writes.
     */
    private final KeyedLock unenforced = new KeyedLock();

    Committer(Bucket bucket, ServerCapabilities server) {
        this.bucket = bucket;
        this.server = server;
    }

    /**
     * Returns whether content that is larger than a part must still go in one PutObject, because a multipart upload
     * would lose its condition or its tags.
     */
    boolean needsOneRequest(WriteCondition condition, ObjectHeaders headers, long size) throws IOException {
        return size > bucket.partSize && size <= LARGEST_REQUEST && (mayLoseTags(headers) || onlyPutCarries(condition));
    }

    /** Returns whether a multipart upload might drop the tags, as it does on Ceph. */
    boolean mayLoseTags(ObjectHeaders headers) throws IOException {
        return headers.hasTags() && !bucket.client().aws();
    }

    /** Returns whether the server enforces the condition on PutObject, but not on CompleteMultipartUpload. */
    boolean onlyPutCarries(WriteCondition condition) throws IOException {
        StorePath path = condition.path();
        return !condition.isNone()
                && server.onPut(path).covers(condition)
                && !server.onComplete(path).covers(condition);
    }

    /** Refuses a multipart upload whose condition or tags would be ignored, or warns, as the policy says. */
    void requireInParts(WriteCondition condition, ObjectHeaders headers) throws IOException {
        server.require(condition);
        if (mayLoseTags(headers)) {
            server.refuseOrWarn(false, "a server other than AWS may drop the tags of an object of more than 5 GiB");
        }
        if (onlyPutCarries(condition)) {
            String limit = "more than 5 GiB cannot be sent in one request";
            server.refuseOrWarn(
                    condition.asked(), "this S3 server ignores conditions on CompleteMultipartUpload, and " + limit);
        }
    }

    MultipartUpload beginParts(WriteCondition condition, ObjectHeaders headers, boolean copying) throws IOException {
        requireInParts(condition, headers);
        return new MultipartUpload(bucket, bucket.key(condition.path()), headers.storedAs(bucket.settings), copying);
    }

    ResourceInfo put(WriteCondition condition, ObjectHeaders headers, ContentStreamProvider content, long size)
            throws IOException {
        StorePath path = condition.path();
        ObjectHeaders stored = headers.storedAs(bucket.settings);
        Request<PutObjectResponse> put = sent -> bucket.put(bucket.key(path), stored, Bucket.body(content, size), sent);
        PutObjectResponse done = send(condition, () -> server.onPut(path), put, PutObjectResponse::versionId);
        return StoredObject.describe(path, size, null, StoredObject.versionOf(done.eTag()));
    }

    ResourceInfo complete(WriteCondition condition, MultipartUpload upload, long size) throws IOException {
        StorePath path = condition.path();
        // If the server ignores the condition even on PutObject, a trial of CompleteMultipartUpload is not worth it.
        IoSupplier<ConditionSupport> support =
                () -> server.onPut(path).covers(condition) ? server.onComplete(path) : server.onPut(path);
        var done = send(condition, support, upload::complete, CompleteMultipartUploadResponse::versionId);
        return StoredObject.describe(path, size, null, upload.completed(done));
    }

    /**
     * Sends the committing request in the way that the server's support for the condition calls for.
     *
     * @param finding supplies that support; asked again if the reply shows that versioning has been turned on
     * @param versionId extracts the S3 version id from the reply
     */
    private <T> T send(
            WriteCondition condition,
            IoSupplier<ConditionSupport> finding,
            Request<T> request,
            Function<T, @Nullable String> versionId)
            throws IOException {
        if (condition.isNone()) {
            T done = bucket.send(request.with(Precondition.NONE));
            server.noticeVersioning(versionId.apply(done));
            return done;
        }
        server.require(condition);
        ConditionSupport support = finding.get();
        try (Closeable lock = support.covers(condition) && support.tried() ? null : unenforced.take(condition.path())) {
            if (!support.covers(condition)) {
                condition.check(bucket);
                return bucket.send(request.with(Precondition.NONE));
            }
            T done = support.tried()
                    ? sendWithCondition(condition, support.ifMatch(), request)
                    : sendUntried(condition, request);
            if (server.noticeVersioning(versionId.apply(done)) && !finding.get().covers(condition)) {
                String cause =
                        "versioning has been turned on for the bucket, and this S3 server then ignores conditions";
                server.refuseOrWarn(
                        condition.asked(), "the write took effect, but its condition was not checked: " + cause);
            }
            return done;
        }
    }

    /** Commits where no trial was possible: takes a look if reading is allowed, and sends the condition as well. */
    private <T> T sendUntried(WriteCondition condition, Request<T> request) throws IOException {
        boolean looked = tryToCheck(condition);
        T done = looked ? sendInAnyForm(condition, request) : sendWithCondition(condition, Quoting.QUOTED, request);
        server.giveUpTrials();
        if (!looked) {
            bucket.warnOnce("the policy allows neither a trial nor a look at a file. If this S3 server ignores"
                    + " conditions, a write with CREATE_NEW or ifVersion replaces whatever is there");
        }
        return done;
    }

    /**
     * Sends a write whose condition a look has just found true, so that a rejection may be the server's fault. Tries
     * the ETag with quotes, then without, and at last sends no condition if the policy allows that. Ceph wants the ETag
     * without quotes, and in a versioned bucket accepts neither form.
     */
    private <T> T sendInAnyForm(WriteCondition condition, Request<T> request) throws IOException {
        String gap = "this S3 server does not take the right version in If-Match";
        try {
            return sendWithCondition(condition, Quoting.QUOTED, request);
        } catch (FileAlreadyExistsException ex) {
            if (condition.version() == null) {
                throw ex;
            }
            try {
                return sendWithCondition(condition, Quoting.BARE, request);
            } catch (FileAlreadyExistsException again) {
                condition.check(bucket);
            }
        } catch (S3Failure ex) {
            if (!ex.mayBeUnsupported() || !ex.isTurnedDown() || ex.mayHaveTakenEffect) {
                throw ex;
            }
            gap = "this S3 server refuses a write with a condition (" + ex.status + " " + ex.code + ")";
        }
        server.refuseOrWarn(condition.asked(), gap);
        return bucket.send(request.with(Precondition.NONE));
    }

    private <T> T sendWithCondition(WriteCondition condition, Quoting quoting, Request<T> request) throws IOException {
        String version = condition.version();
        if (version != null && quoting == Quoting.BARE) {
            // Ceph, which wants no quotes, also accepts any text that merely starts with the ETag. So compare here too.
            condition.check(bucket);
        }
        var sent =
                new Precondition(version == null ? null : quoting.apply(version), version == null ? "*" : null, true);
        try {
            return RetryPolicy.sendConditional(bucket, request.with(sent));
        } catch (S3Failure ex) {
            throw condition.explain(ex);
        }
    }

    /**
     * Tests a condition with a HEAD request, and throws if it does not hold.
     *
     * @return false if the request was denied, as under an access policy that allows writing but not reading
     */
    boolean tryToCheck(WriteCondition condition) throws IOException {
        try {
            condition.check(bucket);
            return true;
        } catch (S3Failure ex) {
            if (!ex.isDenied()) {
                throw ex;
            }
            return false;
        }
    }

    /** The committing request, which can be built with any conditional headers. */
    private interface Request<T> {
        Function<S3Client, T> with(Precondition precondition) throws IOException;
    }
}
