package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.Spool;
import io.github.resourcestore.s3.internal.capability.Quoting;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import io.github.resourcestore.s3.internal.read.ObjectStream;
import io.github.resourcestore.s3.internal.transfer.MultipartUpload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.CopyObjectResult;
import software.amazon.awssdk.services.s3.model.MetadataDirective;

/**
 * Copies an object with its metadata, tags and storage settings. The server makes the copy where it can be trusted to.
 * Otherwise the content is downloaded and uploaded again.
 */
public final class ObjectCopier {
    private static final long PART_SIZE = 512L << 20;

    /**
     * Characters that make a key unsafe as the source of a server-side copy. Ceph, for example, URL-decodes the key of
     * a part's source twice, and so copies another object.
     */
    private static final Pattern MISREAD = Pattern.compile("[%+?]");

    private final Bucket bucket;
    private final ObjectWriter writer;

    public ObjectCopier(Bucket bucket, ObjectWriter writer) {
        this.bucket = bucket;
        this.writer = writer;
    }

    /**
     * Copies the source's current content. An append, or a copy whose source changes meanwhile, goes through the client
     * with a single GET.
     */
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try {
            if (!mode.appends()) {
                copy(bucket.existing(from), to, mode);
                return;
            }
        } catch (SourceChanged ex) {
            // Fall through to a single GET, whose content and headers belong together however often the source is
            // written.
        }
        writer.require(to, mode);
        InheritedSettings.attempt(bucket, inherited -> {
            try (ObjectStream in = ObjectStream.open(bucket, from, 0, Long.MAX_VALUE)) {
                StoredObject source = inherited.from(in.object());
                InputStream content = in.freeingConnection();
                try (PendingWrite write =
                        writer.begin(to, mode, bucket.headersWithTags(source, to), !mayHoldUpParts(source))) {
                    Spool.pour(content, write::write);
                    in.close();
                    return write.commit();
                }
            }
        });
    }

    /**
     * Copies exactly the given version of the source, and fails if the source has changed.
     *
     * @return the version of the target
     */
    String copy(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        return InheritedSettings.attempt(bucket, inherited -> copyAs(inherited.from(source), to, mode));
    }

    private String copyAs(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        WriteCondition condition = writer.require(to, mode);
        long size = source.info().size();
        if (!condition.isNone() && size == 0 && !mode.appends()) {
            return writer.write(to, new byte[0], mode, bucket.headersWithTags(source, to))
                    .version();
        }
        if (mode.appends() || (!bucket.client().aws() && isUnsafeOnServer(source, condition))) {
            return throughClient(source, to, mode);
        }
        try {
            // Conditions on CopyObject are recent, and a server that lacks them ignores them. Conditions on a multipart
            // upload are older, so a conditional copy is made in parts.
            boolean atOnce = condition.isNone() && size <= Committer.LARGEST_REQUEST;
            return atOnce ? atOnce(source, to, mode) : inParts(source, condition, mode);
        } catch (S3Failure ex) {
            if (ex.status == 412) {
                throw new SourceChanged(ex);
            }
            throw ex.isMissingKey() ? new NoSuchFileException(source.path().toString()) : ex;
        }
    }

    /** Returns whether a server other than AWS might copy the wrong object, drop the tags or ignore the condition. */
    private boolean isUnsafeOnServer(StoredObject source, WriteCondition condition) throws IOException {
        // Ceph drops the tags when a copy replaces the metadata.
        return MISREAD.matcher(bucket.key(source.path())).find()
                || source.isTagged()
                || (source.info().size() <= Committer.LARGEST_REQUEST && writer.committer.onlyPutCarries(condition));
    }

    /**
     * Returns whether the download of the source could be holding the client's only connection when a part has to be
     * uploaded.
     */
    private boolean mayHoldUpParts(StoredObject source) {
        return bucket.hasApplicationsClient && source.info().size() > bucket.partSize;
    }

    /**
     * Copies by downloading and uploading. An application's client may have only one connection, so a large object is
     * then downloaded and uploaded in turns, one part at a time. If that client is wrapped, and so may change the
     * lengths of the parts, the whole content is spooled first.
     */
    private String throughClient(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        boolean mayStream = !mayHoldUpParts(source) || !bucket.client().wrapped();
        try (PendingWrite write = writer.begin(to, mode, bucket.headersWithTags(source, to), mayStream)) {
            long offset = 0;
            if (write instanceof StreamingUpload upload && mayHoldUpParts(source)) {
                for (; source.info().size() - offset > bucket.partSize; offset += bucket.partSize) {
                    relay(source, offset, bucket.partSize, upload);
                    upload.sendPart(false);
                }
            }
            relay(source, offset, Long.MAX_VALUE, write);
            return write.commit().version();
        }
    }

    /** Downloads a range of the source into {@code write}, and fails if the source no longer has its version. */
    private void relay(StoredObject source, long offset, long length, PendingWrite write) throws IOException {
        try (ObjectStream in = ObjectStream.open(bucket, source.path(), offset, length)) {
            if (!in.object().version().equals(source.version())) {
                throw new SourceChanged(null);
            }
            if (offset > 0 || length < Long.MAX_VALUE) {
                in.requireRange(offset, offset + Math.min(length, source.info().size() - offset));
            }
            Spool.pour(in, write::write);
        } catch (S3Failure ex) {
            throw ex.status == 416 ? new SourceChanged(ex) : ex;
        }
    }

    /** Copies with a single CopyObject request, and returns the target's version. */
    private String atOnce(StoredObject source, StorePath to, WriteMode mode) throws IOException {
        ObjectHeaders all = ObjectHeaders.of(source, to);
        // While versioning is suspended, Ceph makes a copy that keeps the metadata a mere link to its source.
        boolean keepMetadata = bucket.client().aws()
                && mode.metadata().isEmpty()
                && Objects.equals(all.contentType(), source.headers().get("content-type"))
                && all.equals(ObjectHeaders.of(source, source.path()));
        ObjectHeaders headers = (keepMetadata ? all.storageOnly() : all.with(mode, to)).storedAs(bucket.settings);
        var request = CopyObjectRequest.builder().copySourceIfMatch(Quoting.QUOTED.apply(source.version()));
        request.sourceBucket(bucket.name).sourceKey(bucket.key(source.path()));
        request.destinationBucket(bucket.name).destinationKey(bucket.key(to));
        request.metadataDirective(keepMetadata ? MetadataDirective.COPY : MetadataDirective.REPLACE);
        request.contentType(headers.contentType()).overrideConfiguration(headers::addTo);
        CopyObjectResult result =
                bucket.send(s3 -> s3.copyObject(request.build())).copyObjectResult();
        return StoredObject.versionOf(result == null ? null : result.eTag());
    }

    /** Copies on the server with a multipart upload, and returns the target's version. */
    private String inParts(StoredObject source, WriteCondition condition, WriteMode mode) throws IOException {
        ObjectHeaders headers = bucket.headersWithTags(source, condition.path()).with(mode, condition.path());
        long size = source.info().size();
        long partSize = Math.max(PART_SIZE, size / MultipartUpload.MOST_PARTS + 1);
        ObjectWriter.Parts parts = (upload, scheduler) -> {
            scheduler.sendAll(size, partSize, (number, offset, length) -> upload.copy(number, source, offset, length));
            // A server that ignores the condition on the source's version may have taken the parts from two objects.
            if (!bucket.client().aws()
                    && !bucket.existing(source.path()).version().equals(source.version())) {
                throw new SourceChanged(null);
            }
        };
        return writer.inParts(condition, headers, size, true, parts).version();
    }

    private static final class SourceChanged extends IOException {
        private static final long serialVersionUID = 1L;

        SourceChanged(@Nullable Throwable cause) {
            super("the source changed during the copy", cause);
        }
    }
}
