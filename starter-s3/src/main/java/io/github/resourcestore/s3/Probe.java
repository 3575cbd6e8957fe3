package io.github.resourcestore.s3;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/** Tries a server's conditions on an object with a reserved name, which it removes on close with all its versions. */
final class Probe implements AutoCloseable {

    private static final String WRONG_VERSION = "0".repeat(32);
    private static final Log logger = LogFactory.getLog(S3Backend.class);

    private final Bucket bucket;
    private final String key;
    private final Deletes deletes;
    private final Set<String> versionIds = new LinkedHashSet<>();
    private String version = "";
    private @Nullable String versionId;

    /** The directory is empty or ends with a slash. Unless it is indispensable, nothing is written that cannot be deleted. */
    Probe(Bucket bucket, String directory, boolean indispensable) throws IOException {
        this.bucket = bucket;
        this.key = bucket.prefix + directory + StorePath.RESERVED_PREFIX + "probe-" + UUID.randomUUID();
        this.deletes = new Deletes(bucket, key);
        boolean mayBeLocked = false;
        if (!indispensable) {
            leavesMarker(deletes.plainly());
            mayBeLocked = removeVersions();
        }
        try {
            put(null, null);
        } catch (S3Failure ex) {
            if (ex.mayHaveTakenEffect) {
                close();
            }
            throw ex;
        }
        if (mayBeLocked && isVersioned()) {
            requireUnlocked();
        }
    }

    /** Returns whether there were any. */
    private boolean removeVersions() throws IOException {
        boolean any = isVersioned();
        try {
            for (String id : versionIds) {
                deletes.version(id);
            }
        } catch (S3Failure ex) {
            throw ex.isTurnedDown() ? new CannotCleanUp(ex) : ex;
        }
        versionIds.clear();
        return any;
    }

    /** Under Object Lock a marker can be deleted and a version cannot, so the trial ends at its first. */
    private void requireUnlocked() throws IOException {
        try {
            removeVersions();
            put(null, null);
        } catch (IOException ex) {
            close();
            throw ex;
        }
    }

    boolean isVersioned() {
        return !versionIds.isEmpty();
    }

    Enforcement onPut() throws IOException {
        Enforcement found = enforcement(this::put);
        // Ceph, known by this form, goes on ignoring conditions on each key that has ever had a version.
        return found.ifMatch() == Enforcement.Quoting.BARE && isSuspended() ? Enforcement.NONE : found;
    }

    /** Whether a delete leaves a marker, although a write gets no version. */
    private boolean isSuspended() throws IOException {
        return !isVersioned() && leavesMarker(deletes.plainly());
    }

    private boolean leavesMarker(DeleteObjectResponse reply) {
        boolean marked = Boolean.TRUE.equals(reply.deleteMarker());
        if (marked) {
            versionIds.add(Objects.requireNonNullElse(reply.versionId(), Deletes.UNVERSIONED));
        }
        return marked;
    }

    Enforcement onComplete() throws IOException {
        return enforcement(this::complete);
    }

    /** A condition counts as enforced if it stops the wrong write and lets the right one through. */
    private Enforcement enforcement(Write write) throws IOException {
        boolean ifNoneMatch = status(() -> write.send(null, "*")) == 412;
        for (Enforcement.Quoting quoting : List.of(Enforcement.Quoting.QUOTED, Enforcement.Quoting.BARE)) {
            if (status(() -> write.send(quoting.apply(version), null)) == 200) {
                boolean stopped = status(() -> write.send(quoting.apply(WRONG_VERSION), null)) == 412;
                if (stopped) {
                    return new Enforcement(ifNoneMatch, quoting);
                }
            }
        }
        return new Enforcement(ifNoneMatch, Enforcement.Quoting.NOT_ENFORCED);
    }

    Deletion deletion() throws IOException {
        for (Enforcement.Quoting quoting : List.of(Enforcement.Quoting.QUOTED, Enforcement.Quoting.BARE)) {
            Step right = () -> leavesMarker(deletes.ifMatch(quoting.apply(version)));
            if (status(() -> leavesMarker(deletes.ifMatch(quoting.apply(WRONG_VERSION)))) != 412) {
                put(null, null);
                break;
            }
            if (status(right) == 200) {
                return new Deletion(Deletion.Way.IF_MATCH, quoting, status(right) != 200);
            }
        }
        if (isVersioned()) {
            return Deletion.by(
                    Deletes.isVersion(versionId) && markersCanBeChecked() ? Deletion.Way.MARKER : Deletion.Way.NONE);
        }
        Instant modified = bucket.send(s3 ->
                        s3.headObject(request -> request.bucket(bucket.name).key(key)))
                .lastModified();
        boolean enforced = modified != null
                && status(() -> deletes.ifUnmodifiedSince(modified.minusSeconds(1))) == 412
                && status(() -> deletes.ifUnmodifiedSince(modified)) == 200;
        return Deletion.by(enforced ? Deletion.Way.IF_UNMODIFIED : Deletion.Way.NONE);
    }

    private boolean markersCanBeChecked() throws IOException {
        String marker = deletes.plainly().versionId();
        note(marker);
        AtomicBoolean found = new AtomicBoolean();
        return marker != null
                && status(() -> {
                            found.set(Objects.equals(deletes.versionBelow(marker), versionId));
                            deletes.version(marker);
                        })
                        == 200
                && found.get();
    }

    /** A reply that says nothing about the condition, such as a time-out, ends the trial. */
    private static int status(Step step) throws IOException {
        try {
            step.run();
            return 200;
        } catch (S3Failure ex) {
            boolean forbidden = ex.status == 403 && ex.code.equals("AccessDenied");
            if (ex.isFailedCondition()) {
                return 412;
            }
            if (ex.isMissingKey() || forbidden || (ex.mayBeUnsupported() && !ex.isPassing)) {
                return ex.status;
            }
            throw ex;
        }
    }

    private void put(@Nullable String ifMatch, @Nullable String ifNoneMatch) throws IOException {
        ClientTraits client = bucket.client();
        PutObjectResponse put = bucket.send(s3 -> s3.putObject(
                request -> request.bucket(bucket.name)
                        .key(key)
                        .ifMatch(ifMatch)
                        .ifNoneMatch(ifNoneMatch)
                        .overrideConfiguration(options -> {
                            ObjectHeaders.NONE.encryptedAs(bucket.settings).addTo(options);
                            RequestOptions.forBody(options, client);
                        }),
                RequestBody.fromString("probe")));
        versionId = put.versionId();
        note(versionId);
        version = Bucket.version(put.eTag());
    }

    private void complete(@Nullable String ifMatch, @Nullable String ifNoneMatch) throws IOException {
        try (MultipartUpload upload = new MultipartUpload(bucket, key, ObjectHeaders.NONE, false)) {
            upload.upload(1, Upload.body(new byte[1], 0, 1));
            CompleteMultipartUploadResponse done = bucket.send(s3 -> upload.complete(s3, ifMatch, ifNoneMatch));
            note(done.versionId());
            version = upload.completed(done);
        }
    }

    private void note(@Nullable String id) {
        if (Deletes.isVersion(id)) {
            versionIds.add(id);
        }
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            if (isVersioned() || leavesMarker(deletes.plainly())) {
                deleteVersions();
            }
        } catch (IOException ex) {
            logger.warn("Could not remove s3://" + bucket.name + "/" + key + " for good; it may be deleted: "
                    + ex.getMessage());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void deleteVersions() throws IOException {
        try {
            for (String id : versionIds) {
                deletes.version(id);
            }
        } catch (S3Failure ex) {
            deletes.plainly();
            throw ex;
        }
    }

    /** The versions that a trial makes could not be deleted. */
    static final class CannotCleanUp extends IOException {

        private static final long serialVersionUID = 1L;

        CannotCleanUp(S3Failure cause) {
            super("its versions cannot be deleted: " + cause.getMessage(), cause);
        }
    }

    @FunctionalInterface
    private interface Write {
        void send(@Nullable String ifMatch, @Nullable String ifNoneMatch) throws IOException;
    }

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }
}
