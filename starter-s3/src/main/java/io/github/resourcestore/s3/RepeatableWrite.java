package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;

/** A conditional write or an append. Either may have to be sent again from its start, so the content is kept. */
final class RepeatableWrite implements PendingWrite {

    private static final int APPEND_ATTEMPTS = 50;

    private final Bucket bucket;
    private final Commit commit;
    private final StorePath path;
    private final WriteMode mode;
    private final ObjectHeaders headers;
    private final Spool content = new Spool();

    /** The headers are for a new object. One that is appended to keeps its own. */
    RepeatableWrite(Bucket bucket, Commit commit, StorePath path, WriteMode mode, ObjectHeaders headers) {
        this.bucket = bucket;
        this.commit = commit;
        this.path = path;
        this.mode = mode;
        this.headers = headers;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        content.write(bytes, offset, length);
    }

    @Override
    public ResourceInfo commit() throws IOException {
        Condition given = Condition.of(path, mode);
        if (!mode.appends() || mode.createsNew()) {
            return given.attempt(() -> send(given, headers, InputStream.nullInputStream(), 0));
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return Inheritance.attempt(
                        bucket, inherited -> given.attempt(() -> append(inherited, !given.isNone())));
            } catch (FileAlreadyExistsException ex) {
                if (!given.isNone()) {
                    throw ex;
                }
                if (attempt == APPEND_ATTEMPTS) {
                    throw new IOException(
                            "other writers changed the file during each of " + attempt
                                    + " attempts to append; nothing was appended",
                            ex);
                }
                Attempts.backOff(attempt);
            }
        }
    }

    /** S3 cannot append, so this rewrites the object on the condition that it is still the one that was read. */
    private ResourceInfo append(Inheritance inherited, boolean asked) throws IOException {
        try (ObjectStream old = ObjectStream.open(bucket, path, 0, Long.MAX_VALUE)) {
            StoredObject current = inherited.from(old.object());
            mode.check(path, current.info());
            long size = old.size();
            InputStream before = old.freeingConnection(current.isTagged());
            return send(
                    new Condition(path, current.version(), false, asked),
                    ObjectHeaders.of(current, path).withTagsOf(current, bucket).encryptedAtLeastAs(headers),
                    before,
                    size);
        } catch (NoSuchFileException ex) {
            mode.check(path, null);
            return send(new Condition(path, null, true, asked), headers, InputStream.nullInputStream(), 0);
        }
    }

    /** The size of what goes before the content is -1 if it is not known. */
    private ResourceInfo send(Condition condition, ObjectHeaders kept, InputStream before, long size)
            throws IOException {
        ObjectHeaders sent = kept.with(mode, path);
        if (size >= 0 && !commit.needsOneRequest(condition, sent, size + content.size())) {
            return upload(condition, sent, before);
        }
        try (Spool start = new Spool()) {
            Spool.pour(before, start::write);
            long total = start.size() + content.size();
            if (!commit.needsOneRequest(condition, sent, total)) {
                return upload(condition, sent, start.open());
            }
            ContentStreamProvider whole = () -> {
                try {
                    return new SequenceInputStream(start.open(), content.open());
                } catch (IOException ex) {
                    throw new UncheckedIOException(ex);
                }
            };
            return commit.put(condition, sent, RequestBody.fromContentProvider(whole, total, Upload.BINARY));
        }
    }

    private ResourceInfo upload(Condition condition, ObjectHeaders sent, InputStream before) throws IOException {
        try (Upload upload = new Upload(bucket, commit, condition, sent)) {
            Spool.pour(before, upload::write);
            Spool.pour(content.open(), upload::write);
            return upload.commit();
        }
    }

    @Override
    public void close() {
        content.close();
    }
}
