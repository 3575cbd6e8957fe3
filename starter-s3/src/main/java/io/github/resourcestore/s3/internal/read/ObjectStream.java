package io.github.resourcestore.s3.internal.read;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.SdkVersion;
import io.github.resourcestore.s3.internal.client.StoredObject;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * The body of a GET, which resumes if its connection is cut. Closing early or skipping far drops the connection,
 * because the SDK would otherwise download the rest.
 */
public final class ObjectStream extends InputStream {

    /** Reading this much costs less than a new connection. */
    private static final int WORTH_DRAINING = 64 * 1024;

    /** How many new connections in a row may be cut before they bring a byte. */
    private static final int RESUMPTIONS = 3;

    private static final Pattern TOTAL = Pattern.compile("/(\\d{1,18})$");

    private static final String REPLACED = "the file was replaced or deleted while it was being read";

    private final Bucket bucket;
    private final StorePath path;
    private final GetObjectResponse head;
    private final long end;

    /** False for a wrapped client, which may return more or fewer bytes than are stored, as when it decrypts. */
    private final boolean exactLength;

    private long position;
    private volatile boolean aborted;
    private volatile @Nullable ResponseInputStream<GetObjectResponse> body;

    private ObjectStream(Bucket bucket, StorePath path, ResponseInputStream<GetObjectResponse> body, long offset)
            throws IOException {
        this.exactLength = !bucket.client().wrapped();
        this.bucket = bucket;
        this.path = path;
        this.body = body;
        this.head = body.response();
        this.position = offset;
        this.end = head.contentLength() == null ? Long.MAX_VALUE : offset + head.contentLength();
    }

    /**
     * Opens a range of an object.
     *
     * @param length the most bytes to read; must be positive
     */
    public static ObjectStream open(Bucket bucket, StorePath path, long offset, long length) throws IOException {
        long end = length > Long.MAX_VALUE - offset ? Long.MAX_VALUE : offset + length;
        try {
            return new ObjectStream(bucket, path, get(bucket, path, offset, end, null), offset);
        } catch (S3Failure ex) {
            throw ex.isMissingKey() ? new NoSuchFileException(path.toString()) : ex;
        }
    }

    private static ResponseInputStream<GetObjectResponse> get(
            Bucket bucket, StorePath path, long start, long end, @Nullable String eTag) throws IOException {
        String key = bucket.key(path);
        String range = start == 0 && end == Long.MAX_VALUE
                ? null
                : "bytes=" + start + "-" + (end == Long.MAX_VALUE ? "" : end - 1);
        ResponseInputStream<GetObjectResponse> body = bucket.send(s3 -> s3.getObject(
                request -> request.bucket(bucket.name).key(key).range(range).ifMatch(eTag),
                SdkVersion.untimedStream()));
        Long length = body.response().contentLength();
        if (range != null && body.response().contentRange() == null && (start > 0 || length == null || length > end)) {
            body.abort();
            throw new IOException("the server ignored the Range header");
        }
        return body;
    }

    /** Whether {@link #range} can be relied on. */
    boolean hasRanges() {
        return size() >= 0 && StringUtils.hasText(head.eTag());
    }

    long position() {
        return position;
    }

    /** Opens another range of the same version, on a connection of its own. Any thread may call it. */
    ObjectStream range(long start, long stop) throws IOException {
        // Only AWS gets If-Match, as Ceph would refuse the quoted ETag. The reply's ETag is compared either way.
        var part = sameVersion(get(bucket, path, start, stop, bucket.client().aws() ? head.eTag() : null));
        return new ObjectStream(bucket, path, part, start).requireRange(start, stop);
    }

    /**
     * Fails unless the reply holds exactly the range from {@code start} up to, but not including, {@code stop}. A proxy
     * may send less than it was asked for, and say so only in a header.
     */
    public ObjectStream requireRange(long start, long stop) throws IOException {
        if (!String.valueOf(head.contentRange()).startsWith("bytes " + start + "-" + (stop - 1) + "/")) {
            abort();
            throw new IOException("the server sent another range than was asked for");
        }
        return this;
    }

    /** Aborts the connection, so that a read fails. Any thread may call it. */
    void abort() {
        aborted = true;
        ResponseInputStream<GetObjectResponse> open = body;
        if (open != null) {
            open.abort();
        }
    }

    /** Returns how many bytes are left, or -1 if that is unknown. */
    public long size() {
        return exactLength ? stored() : -1;
    }

    private long stored() {
        return end == Long.MAX_VALUE ? -1 : end - position;
    }

    /**
     * Returns the content, for a caller that makes other requests before reading it. An application's client may have
     * only one connection, so with such a client, content of up to one part is read into memory now.
     */
    public InputStream freeingConnection() throws IOException {
        boolean small = size() >= 0 && size() <= bucket.partSize;
        return small && bucket.hasApplicationsClient ? new ByteArrayInputStream(readAllBytes()) : this;
    }

    /** Describes the whole object, even if this is a range of it. */
    public StoredObject object() {
        Matcher range = TOTAL.matcher(String.valueOf(head.contentRange()));
        Long size = range.find() ? Long.valueOf(range.group(1)) : head.contentLength();
        return StoredObject.of(path, StoredObject.describe(path, size, head.lastModified(), head.eTag()), head);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        IOException cut = null;
        for (int attempt = 0; ; attempt++) {
            try {
                return readOnce(target, offset, length);
            } catch (IOException ex) {
                if (cut != null) {
                    ex.addSuppressed(cut);
                }
                if (attempt == RESUMPTIONS || !canResumeAfter(ex)) {
                    throw ex;
                }
                cut = ex;
                dropConnection();
            }
        }
    }

    /**
     * Returns whether an open connection was cut, and the rest of the same version can be requested. A failed request
     * is not resumed, as the SDK has already retried it. Nor is a timeout or an interrupt, after which the caller has
     * waited long enough.
     */
    private boolean canResumeAfter(IOException failure) {
        return body != null
                && !aborted
                && size() > 0
                && hasRanges()
                && !(failure instanceof S3Failure || failure instanceof InterruptedIOException)
                && !Thread.currentThread().isInterrupted();
    }

    private void dropConnection() {
        ResponseInputStream<GetObjectResponse> open = body;
        body = null;
        if (open != null) {
            open.abort();
        }
    }

    private int readOnce(byte[] target, int offset, int length) throws IOException {
        if (body == null && position == end) {
            return -1;
        }
        try {
            ResponseInputStream<GetObjectResponse> open = body;
            if (open == null) {
                open = reopen();
                body = open;
                if (aborted) {
                    open.abort();
                }
            }
            int count = open.read(target, offset, length);
            position += Math.max(count, 0);
            if (count < 0 && size() > 0) {
                throw new EOFException("the connection to S3 was cut with " + size() + " bytes to go");
            }
            return count;
        } catch (S3Failure ex) {
            throw ex.status == 412 || ex.isMissingKey() ? new IOException(REPLACED, ex) : ex;
        } catch (RuntimeException ex) {
            throw bucket.failure(ex);
        }
    }

    /**
     * Requests the rest of the same version. A server may ignore {@code If-Match}, or refuse it because of its quotes,
     * so the ETag in the reply decides.
     */
    private ResponseInputStream<GetObjectResponse> reopen() throws IOException {
        try {
            return sameVersion(get(bucket, path, position, end, head.eTag()));
        } catch (S3Failure ex) {
            if (ex.status != 412 || bucket.client().aws()) {
                throw ex;
            }
            return sameVersion(get(bucket, path, position, end, null));
        }
    }

    private ResponseInputStream<GetObjectResponse> sameVersion(ResponseInputStream<GetObjectResponse> rest)
            throws IOException {
        if (!Objects.equals(rest.response().eTag(), head.eTag())) {
            rest.abort();
            throw new IOException(REPLACED);
        }
        return rest;
    }

    @Override
    public long skip(long count) throws IOException {
        if (count <= WORTH_DRAINING || stored() < 0) {
            return super.skip(count);
        }
        close();
        long skipped = Math.min(count, stored());
        position += skipped;
        return skipped;
    }

    @Override
    public int available() {
        // Report all remaining bytes, as a file's stream does, because callers take 0 for the end.
        return (int) Math.min(Integer.MAX_VALUE, Math.max(stored(), 0));
    }

    @Override
    public void close() {
        ResponseInputStream<GetObjectResponse> open = body;
        body = null;
        if (open != null) {
            try (open) {
                if (end - position > WORTH_DRAINING) {
                    open.abort();
                }
            } catch (IOException | RuntimeException ex) {
                // The bytes that failed to arrive were not wanted.
            }
        }
    }
}
