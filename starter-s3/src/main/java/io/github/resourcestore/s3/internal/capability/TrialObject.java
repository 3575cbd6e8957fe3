package io.github.resourcestore.s3.internal.capability;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.s3.internal.capability.DeleteSupport.Way;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.KeyDeleter;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.Precondition;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.transfer.MultipartUpload;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/**
 * A temporary object with a reserved name, on which a server's conditions are tested. Closing deletes the object with
 * all its versions.
 */
final class TrialObject implements AutoCloseable {

    private static final String WRONG_VERSION = "0".repeat(32);
    private static final Log logger = LogFactory.getLog(TrialObject.class);

    private final Bucket bucket;
    private final String key;
    private final KeyDeleter deleter;

    /** Has the store's encryption but not its storage class, since a cold class would charge for months. */
    private final ObjectHeaders headers;

    /** The versions and delete markers that the trial has made, which must be deleted. */
    private final Set<String> versionIds = new LinkedHashSet<>();

    private String version = "";
    private @Nullable String versionId;

    /**
     * Writes the object.
     *
     * @param directory where to put it, below the store's root; empty, or ending with a slash
     * @param indispensable whether to go on even if the object may be left behind; if false, deleting is tested first
     */
    TrialObject(Bucket bucket, String directory, boolean indispensable) throws IOException {
        this.bucket = bucket;
        this.key = bucket.prefix + directory + StorePath.RESERVED_PREFIX + "probe-" + UUID.randomUUID();
        this.deleter = new KeyDeleter(bucket, key);
        this.headers = new ObjectHeaders(null, Map.of()).encryptedAs(bucket.settings);
        boolean mayBeLocked = false;
        if (!indispensable) {
            leavesMarker(deleter.plainly());
            mayBeLocked = removeVersions();
        }
        try {
            put(Precondition.NONE);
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

    /** Deletes the versions and delete markers made so far, and returns whether there were any. */
    private boolean removeVersions() throws IOException {
        boolean any = isVersioned();
        try {
            for (String id : versionIds) {
                deleter.version(id);
            }
        } catch (S3Failure ex) {
            throw ex.isTurnedDown() ? new CannotCleanUp(ex) : ex;
        }
        versionIds.clear();
        return any;
    }

    /**
     * Checks that a version can be deleted. Under Object Lock a delete marker can be deleted but a version cannot, so
     * the trial must end at its first version, before it leaves more behind.
     */
    private void requireUnlocked() throws IOException {
        try {
            removeVersions();
            put(Precondition.NONE);
        } catch (IOException ex) {
            close();
            throw ex;
        }
    }

    boolean isVersioned() {
        return !versionIds.isEmpty();
    }

    ConditionSupport onPut() throws IOException {
        ConditionSupport found = enforcement(this::put);
        // Ceph, recognized by its unquoted ETags, goes on ignoring conditions on each key that has ever had a version.
        // So detect suspended versioning too: a write then gets no version id, but a delete leaves a marker.
        boolean suspended = found.ifMatch() == Quoting.BARE && !isVersioned() && leavesMarker(deleter.plainly());
        return suspended ? ConditionSupport.NONE : found;
    }

    /** Returns whether a delete left a delete marker, and if so notes the marker for removal. */
    private boolean leavesMarker(DeleteObjectResponse reply) {
        boolean marked = Boolean.TRUE.equals(reply.deleteMarker());
        if (marked) {
            versionIds.add(Objects.requireNonNullElse(reply.versionId(), StoredObject.UNVERSIONED));
        }
        return marked;
    }

    ConditionSupport onComplete() throws IOException {
        return enforcement(this::complete);
    }

    /**
     * Tests both conditions on one kind of write. {@code If-None-Match} must stop a write over the existing object.
     * {@code If-Match} must stop a write with a wrong ETag, and let the right ETag through.
     */
    private ConditionSupport enforcement(Write write) throws IOException {
        boolean ifNoneMatch = status(() -> write.send(new Precondition(null, "*", false))) == 412;
        for (Quoting quoting : List.of(Quoting.QUOTED, Quoting.BARE)) {
            if (status(() -> write.send(new Precondition(quoting.apply(version), null, false))) == 200
                    && status(() -> write.send(new Precondition(quoting.apply(WRONG_VERSION), null, false))) == 412) {
                return new ConditionSupport(ifNoneMatch, quoting, true);
            }
        }
        return new ConditionSupport(ifNoneMatch, Quoting.NOT_ENFORCED, true);
    }

    /**
     * Finds a way to delete conditionally: {@code If-Match}, or else delete markers in a versioned bucket and Ceph's
     * own header in any other.
     */
    DeleteSupport deletion() throws IOException {
        for (Quoting quoting : List.of(Quoting.QUOTED, Quoting.BARE)) {
            IoRunnable right = () -> leavesMarker(deleter.ifMatch(quoting.apply(version)));
            if (status(() -> leavesMarker(deleter.ifMatch(quoting.apply(WRONG_VERSION)))) != 412) {
                put(Precondition.NONE);
                break;
            }
            if (status(right) == 200) {
                return new DeleteSupport(Way.IF_MATCH, quoting, status(right) != 200, true);
            }
        }
        if (isVersioned()) {
            return DeleteSupport.by(
                    StoredObject.isVersionId(versionId) && markersCanBeChecked() ? Way.MARKER : Way.NONE);
        }
        HeadObjectResponse head = bucket.send(
                s3 -> s3.headObject(request -> request.bucket(bucket.name).key(key)));
        Instant modified = head.lastModified();
        boolean enforced = modified != null
                && status(() -> deleter.ifUnmodifiedSince(modified.minusSeconds(1))) == 412
                && status(() -> deleter.ifUnmodifiedSince(modified)) == 200;
        return DeleteSupport.by(enforced ? Way.IF_UNMODIFIED : Way.NONE);
    }

    /** Returns whether the store can list the version below a delete marker, and remove the marker. */
    private boolean markersCanBeChecked() throws IOException {
        String marker = deleter.plainly().versionId();
        note(marker);
        AtomicBoolean found = new AtomicBoolean();
        IoRunnable check = () -> {
            found.set(Objects.equals(deleter.versionBelow(marker), versionId));
            deleter.version(marker);
        };
        return marker != null && status(check) == 200 && found.get();
    }

    /**
     * Runs a step, and returns 200 for success, 412 for a failed condition, or the status of another refusal. A failure
     * that says nothing about the condition, such as a timeout, is thrown and ends the trial.
     */
    private static int status(IoRunnable step) throws IOException {
        try {
            step.run();
            return 200;
        } catch (S3Failure ex) {
            boolean forbidden = ex.status == 403 && ex.code.equals("AccessDenied");
            if (ex.isFailedCondition()) {
                return 412;
            }
            if (ex.isMissingKey() || forbidden || (ex.mayBeUnsupported() && !ex.isTransient)) {
                return ex.status;
            }
            throw ex;
        }
    }

    private void put(Precondition precondition) throws IOException {
        PutObjectResponse put = bucket.send(bucket.put(key, headers, RequestBody.fromString("probe"), precondition));
        versionId = put.versionId();
        note(versionId);
        version = StoredObject.versionOf(put.eTag());
    }

    private void complete(Precondition precondition) throws IOException {
        try (MultipartUpload upload = new MultipartUpload(bucket, key, headers, false)) {
            upload.upload(1, RequestBody.fromBytes(new byte[1]));
            CompleteMultipartUploadResponse done = bucket.send(upload.complete(precondition));
            note(done.versionId());
            version = upload.completed(done);
        }
    }

    private void note(@Nullable String id) {
        if (StoredObject.isVersionId(id)) {
            versionIds.add(id);
        }
    }

    @Override
    public void close() {
        try {
            Interrupts.postpone(this::remove);
        } catch (IOException ex) {
            logger.warn("Could not remove s3://" + bucket.name + "/" + key + " for good; it may be deleted: "
                    + ex.getMessage());
        }
    }

    private void remove() throws IOException {
        if (!isVersioned()) {
            leavesMarker(deleter.plainly());
        }
        try {
            for (String id : versionIds) {
                deleter.version(id);
            }
        } catch (S3Failure ex) {
            deleter.plainly();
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

    private interface Write {
        void send(Precondition precondition) throws IOException;
    }
}
