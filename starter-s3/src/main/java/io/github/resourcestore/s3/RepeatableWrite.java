package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A conditional write or an append. Either may have to be sent again from its start, so the content is kept: in memory
 * while it is small, then in a temporary file.
 */
final class RepeatableWrite implements PendingWrite {

    private static final int MOST_IN_MEMORY = 1 << 20;
    private static final int APPEND_ATTEMPTS = 50;

    private final Bucket bucket;
    private final StorePath path;
    private final WriteMode mode;
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private @Nullable FileChannel spool;

    RepeatableWrite(Bucket bucket, StorePath path, WriteMode mode) {
        this.bucket = bucket;
        this.path = path;
        this.mode = mode;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (tail.size() == MOST_IN_MEMORY) {
                if (spool == null) {
                    spool = FileChannel.open(
                            Files.createTempFile("resource-store-", null),
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE,
                            StandardOpenOption.DELETE_ON_CLOSE);
                }
                tail.writeTo(Channels.newOutputStream(spool));
                tail.reset();
            }
            int count = Math.min(length - done, MOST_IN_MEMORY - tail.size());
            tail.write(bytes, offset + done, count);
            done += count;
        }
    }

    @Override
    public ResourceInfo commit() throws IOException {
        Condition given = Condition.of(path, mode);
        if (!mode.appends() || mode.createsNew()) {
            return given.attempt(() -> send(given, InputStream.nullInputStream()));
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return given.attempt(this::append);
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
                Condition.backOff(attempt);
            }
        }
    }

    /** S3 cannot append, so this rewrites the object on the condition that it is still the one that was read. */
    private ResourceInfo append() throws IOException {
        try (ObjectStream old = ObjectStream.open(bucket, path, 0, Long.MAX_VALUE)) {
            ResourceInfo current = old.info();
            mode.check(path, current);
            Condition unchanged = new Condition(path, Bucket.eTag(current.version()), null);
            return unchanged.attemptOnce(() -> send(unchanged, old));
        } catch (NoSuchFileException ex) {
            mode.check(path, null);
            Condition stillMissing = new Condition(path, null, "*");
            return stillMissing.attemptOnce(() -> send(stillMissing, InputStream.nullInputStream()));
        }
    }

    private ResourceInfo send(Condition condition, InputStream before) throws IOException {
        try (Upload upload = new Upload(bucket, condition)) {
            pour(before, upload);
            if (spool != null) {
                pour(Channels.newInputStream(spool.position(0)), upload);
            }
            upload.write(tail.toByteArray(), 0, tail.size());
            return upload.commit();
        }
    }

    private static void pour(InputStream in, Upload upload) throws IOException {
        byte[] chunk = new byte[32 * 1024];
        for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
            upload.write(chunk, 0, count);
        }
    }

    @Override
    public void close() {
        try {
            if (spool != null) {
                spool.close();
            }
        } catch (IOException ex) {
            // The content is committed or unwanted, and the system removes the file.
        }
    }
}
