package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.KeyedLock;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/** Sends the request that makes a write visible, with its condition in a form that the server enforces. */
final class Commit {

    private static final long LARGEST_PUT = DataSize.ofGigabytes(5).toBytes();

    private final Bucket bucket;
    private final Server server;
    private final KeyedLock unenforced = new KeyedLock();

    Commit(Bucket bucket, Server server) {
        this.bucket = bucket;
        this.server = server;
    }

    /** Whether content that would go in parts must go in one request, because only that carries the condition or tags. */
    boolean needsOneRequest(Condition condition, ObjectHeaders headers, long size) throws IOException {
        return size > bucket.partSize && size <= LARGEST_PUT && (mayLoseTags(headers) || onlyPutCarries(condition));
    }

    /** Ceph ignores the tags of an upload in parts. */
    boolean mayLoseTags(ObjectHeaders headers) throws IOException {
        return headers.hasTags() && !bucket.client().aws();
    }

    boolean onlyPutCarries(Condition condition) throws IOException {
        return !condition.isNone()
                && server.onPut(condition.path()).covers(condition)
                && !server.onComplete(condition.path()).covers(condition);
    }

    /** Refuses, before any part is sent, an upload whose condition would be ignored. */
    void requireInParts(Condition condition, ObjectHeaders headers) throws IOException {
        server.require(condition);
        if (mayLoseTags(headers)) {
            server.meetGap(false, "a server other than AWS may drop the tags of an object of more than 5 GiB");
        }
        if (onlyPutCarries(condition)) {
            server.meetGap(
                    condition.asked(),
                    "this S3 server ignores conditions on CompleteMultipartUpload, and more than"
                            + " 5 GiB cannot be sent in one request");
        }
    }

    ResourceInfo put(Condition condition, ObjectHeaders headers, RequestBody body) throws IOException {
        bucket.requireLengthsKept();
        String key = bucket.key(condition.path());
        ClientTraits client = bucket.client();
        Request<PutObjectResponse> put = (s3, ifMatch, ifNoneMatch) -> s3.putObject(
                request -> request.bucket(bucket.name)
                        .key(key)
                        .contentType(headers.contentType())
                        .ifMatch(ifMatch)
                        .ifNoneMatch(ifNoneMatch)
                        .overrideConfiguration(options -> {
                            headers.storedAs(bucket.settings).addTo(options);
                            RequestOptions.forBody(options, client);
                            if (ifMatch != null || ifNoneMatch != null) {
                                options.addPlugin(RequestOptions.ONCE);
                            }
                        }),
                body);
        PutObjectResponse done =
                send(condition, () -> server.onPut(condition.path()), put, PutObjectResponse::versionId);
        return Bucket.describe(
                condition.path(), body.optionalContentLength().orElseThrow(), null, Bucket.version(done.eTag()));
    }

    /** Returns the new version. */
    String complete(Condition condition, MultipartUpload upload) throws IOException {
        // A server that ignores a condition on the simplest write is not worth a second trial.
        StorePath path = condition.path();
        Condition.Attempt<Enforcement> enforcement =
                () -> server.onPut(path).covers(condition) ? server.onComplete(path) : server.onPut(path);
        return upload.completed(
                send(condition, enforcement, upload::complete, CompleteMultipartUploadResponse::versionId));
    }

    private <T> T send(
            Condition condition,
            Condition.Attempt<Enforcement> finding,
            Request<T> request,
            Function<T, @Nullable String> versionId)
            throws IOException {
        if (condition.isNone()) {
            T done = bucket.send(s3 -> request.send(s3, null, null));
            server.noticeVersioning(versionId.apply(done));
            return done;
        }
        server.require(condition);
        Enforcement enforcement = finding.run();
        if (!enforcement.covers(condition)) {
            try (Closeable turn = unenforced.take(condition.path())) {
                look(condition);
                return bucket.send(s3 -> request.send(s3, null, null));
            }
        }
        T done = enforcement.tried()
                ? sendEnforced(condition, enforcement.ifMatch(), request)
                : sendUntried(condition, request);
        if (server.noticeVersioning(versionId.apply(done)) && !finding.run().covers(condition)) {
            server.meetGap(
                    condition.asked(),
                    "the write took effect, but its condition was not checked: versioning has been"
                            + " turned on for the bucket, and this S3 server then ignores conditions");
        }
        return done;
    }

    /** If the server ignores the condition, the look still holds among the writers of this store. */
    private <T> T sendUntried(Condition condition, Request<T> request) throws IOException {
        try (Closeable turn = unenforced.take(condition.path())) {
            boolean looked = lookIfAllowed(condition);
            T done = sendInAnyForm(condition, looked, request);
            server.giveUpTrials();
            if (!looked) {
                bucket.warnOnce(
                        "the policy allows neither a trial nor a look at a file. If this S3 server ignores conditions, a write with CREATE_NEW or ifVersion replaces whatever is there");
            }
            return done;
        }
    }

    private <T> T sendInAnyForm(Condition condition, boolean looked, Request<T> request) throws IOException {
        try {
            return sendEnforced(condition, Enforcement.Quoting.QUOTED, request);
        } catch (FileAlreadyExistsException ex) {
            if (!looked || condition.version() == null) {
                throw ex;
            }
            return sendAsCephWants(condition, request);
        } catch (S3Failure ex) {
            if (!looked || !ex.mayBeUnsupported() || !ex.isTurnedDown() || ex.mayHaveTakenEffect) {
                throw ex;
            }
            server.meetGap(
                    condition.asked(),
                    "this S3 server refuses a write with a condition (" + ex.status + " " + ex.code + ")");
            return bucket.send(s3 -> request.send(s3, null, null));
        }
    }

    /** The version was right a moment ago. In a versioned bucket, Ceph takes it in neither form. */
    private <T> T sendAsCephWants(Condition condition, Request<T> request) throws IOException {
        try {
            return sendEnforced(condition, Enforcement.Quoting.BARE, request);
        } catch (FileAlreadyExistsException ex) {
            look(condition);
            server.meetGap(condition.asked(), "this S3 server does not take the right version in If-Match");
            return bucket.send(s3 -> request.send(s3, null, null));
        }
    }

    private <T> T sendEnforced(Condition condition, Enforcement.Quoting quoting, Request<T> request)
            throws IOException {
        String version = condition.version();
        if (version != null && quoting == Enforcement.Quoting.BARE) {
            // Ceph, which wants this form, also takes any text that only starts with the version.
            look(condition);
        }
        String ifMatch = version == null ? null : quoting.apply(version);
        try {
            return Attempts.send(bucket, s3 -> request.send(s3, ifMatch, condition.missing() ? "*" : null));
        } catch (S3Failure ex) {
            throw condition.explain(ex);
        }
    }

    /** Spares an upload that is doomed. Aborting one makes S3Mock delete the object that it would have replaced. */
    void lookBeforeParts(Condition condition) throws IOException {
        if (!condition.isNone() && !bucket.client().aws()) {
            lookIfAllowed(condition);
        }
    }

    /** A policy may allow writing without reading. Returns whether it has looked. */
    private boolean lookIfAllowed(Condition condition) throws IOException {
        try {
            look(condition);
            return true;
        } catch (S3Failure ex) {
            if (!ex.isDenied()) {
                throw ex;
            }
            return false;
        }
    }

    private void look(Condition condition) throws IOException {
        condition.check(bucket.head(condition.path()).map(StoredObject::info).orElse(null));
    }

    @FunctionalInterface
    private interface Request<T> {
        T send(S3Client s3, @Nullable String ifMatch, @Nullable String ifNoneMatch);
    }
}
