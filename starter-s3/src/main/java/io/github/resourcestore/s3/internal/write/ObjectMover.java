package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.KeyedLock;
import io.github.resourcestore.s3.internal.capability.DeleteSupport;
import io.github.resourcestore.s3.internal.capability.DeleteSupport.Way;
import io.github.resourcestore.s3.internal.capability.ServerCapabilities;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.KeyDeleter;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;

/**
 * Moves an object by copying it, and then deleting the source on the condition that it is still the version that was
 * copied. {@link DeleteSupport} lists the ways to make the delete conditional.
 */
public final class ObjectMover {

    private static final int SETTLING_LOOKS = 40;
    private static final long SETTLING_PAUSE = TimeUnit.MILLISECONDS.toNanos(200);

    private final Bucket bucket;
    private final ServerCapabilities server;
    private final ObjectWriter writer;
    private final ObjectCopier copier;

    /** Serializes this store's moves of one source, so that the loser of a race fails before it makes a copy. */
    private final KeyedLock movesBySource = new KeyedLock();

    public ObjectMover(Bucket bucket, ServerCapabilities server, ObjectWriter writer, ObjectCopier copier) {
        this.bucket = bucket;
        this.server = server;
        this.writer = writer;
        this.copier = copier;
    }

    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (Closeable turn = movesBySource.take(from)) {
            StoredObject source = bucket.existing(from);
            server.noticeVersioning(source.versionId());
            writer.require(to, mode);
            DeleteSupport deletion = server.requireDeletion(from);
            if (deletion.way() == Way.MARKER && !StoredObject.isVersionId(source.versionId())) {
                server.doubtDeletion();
                deletion = server.requireDeletion(from);
            }
            if (deletion.way() == Way.IF_UNMODIFIED) {
                source = settled(source);
            }
            String written = copier.copy(source, to, mode);
            Outcome outcome;
            try {
                outcome = delete(source, deletion);
            } catch (IOException ex) {
                throw new IOException("the target was written, but deleting the source failed: " + ex.getMessage(), ex);
            }
            if (outcome == Outcome.CHANGED) {
                throw new IOException(
                        "the source changed during the move. The target was written, and the source kept");
            }
            if (outcome == Outcome.GONE) {
                String left = mode.createsNew() && withdraw(source, to, written, deletion)
                        ? ""
                        : ". A copy is left at the target";
                throw new NoSuchFileException(
                        from.toString(), null, "another caller moved or deleted the file first" + left);
            }
        }
    }

    /**
     * Waits until the second in which the source was written is well over. The conditional delete compares whole
     * seconds, so only then is any later write sure to have a later time.
     *
     * @return the source as it was last seen
     */
    private StoredObject settled(StoredObject first) throws IOException {
        StoredObject source = first;
        for (int look = 0; look < SETTLING_LOOKS; look++) {
            if (source.age() > 1) {
                return source;
            }
            LockSupport.parkNanos(SETTLING_PAUSE);
            StoredObject next = bucket.existing(source.path());
            if (source.age() > 0 && next.isSameWriteAs(source)) {
                return next;
            }
            source = next;
        }
        throw new IOException(
                "the source keeps being written, and this S3 server can safely delete only a file that has"
                        + " rested for a second. Nothing was moved");
    }

    /** Deletes the source unless it has changed, as far as the server can guarantee that. */
    private Outcome delete(StoredObject source, DeleteSupport deletion) throws IOException {
        if (!deletion.oneWinner()) {
            Optional<StoredObject> now = bucket.head(source.path());
            if (now.isEmpty() || !now.get().version().equals(source.version())) {
                return now.isEmpty() ? Outcome.GONE : Outcome.CHANGED;
            }
        }
        KeyDeleter deleter = new KeyDeleter(bucket, bucket.key(source.path()));
        try {
            return switch (deletion.way()) {
                case IF_MATCH -> {
                    deleter.ifMatch(deletion.quoting().apply(source.version()));
                    yield Outcome.DELETED;
                }
                case IF_UNMODIFIED -> {
                    // If versioning has just been turned on, the header is ignored and a marker is made.
                    String marker = deleter.ifUnmodifiedSince(source.info().lastModified())
                            .versionId();
                    server.noticeVersioning(marker);
                    yield StoredObject.isVersionId(marker) ? checkMarker(deleter, marker, source) : Outcome.DELETED;
                }
                case MARKER -> {
                    DeleteObjectResponse reply = deleter.withMarker();
                    if (Boolean.TRUE.equals(reply.deleteMarker()) && !StoredObject.isVersionId(reply.versionId())) {
                        // Versioning has just been suspended. Removing this marker could only bring back an old
                        // version.
                        server.doubtDeletion();
                        yield Outcome.DELETED;
                    }
                    yield checkMarker(deleter, reply.versionId(), source);
                }
                case NONE -> {
                    deleter.plainly();
                    yield Outcome.DELETED;
                }
            };
        } catch (S3Failure ex) {
            if (ex.status == 412 || ex.status == 409 || ex.isMissingKey()) {
                return ex.isMissingKey() ? Outcome.GONE : Outcome.CHANGED;
            }
            if (deletion.way() != Way.IF_MATCH || !ex.mayBeUnsupported()) {
                throw ex;
            }
            server.refuseOrWarn(
                    false, "this S3 server refuses If-Match on DeleteObject (" + ex.status + " " + ex.code + ")");
            return delete(source, DeleteSupport.by(Way.NONE));
        }
    }

    /** Checks that a delete marker hides the version that was copied, and removes the marker again if not. */
    private static Outcome checkMarker(KeyDeleter deleter, @Nullable String marker, StoredObject source)
            throws IOException {
        if (marker == null) {
            return Outcome.GONE;
        }
        boolean right = false;
        try {
            String hidden = deleter.versionBelow(marker);
            right = source.versionId().equals(hidden);
            return right ? Outcome.DELETED : hidden == null ? Outcome.GONE : Outcome.CHANGED;
        } finally {
            if (!right) {
                deleter.version(marker);
            }
        }
    }

    /**
     * Deletes the copy that a move made before it lost the race for its source. The winner may have had the same
     * target, so this is safe only for an object that this call created with a multipart upload. Such an object has an
     * ETag (ending in "-1", for one part) that the winner's plain copy cannot have.
     *
     * @return whether the copy was deleted
     */
    private boolean withdraw(StoredObject source, StorePath target, String version, DeleteSupport deletion) {
        boolean onlyOurs =
                version.endsWith("-1") && !version.equals(source.info().version());
        if (deletion.way() != Way.IF_MATCH || !deletion.tried() || !onlyOurs) {
            return false;
        }
        try {
            new KeyDeleter(bucket, bucket.key(target))
                    .ifMatch(deletion.quoting().apply(version));
            return true;
        } catch (IOException ex) {
            return false;
        }
    }

    private enum Outcome {
        DELETED,
        CHANGED,
        GONE
    }
}
