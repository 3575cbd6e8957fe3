package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.backend.PendingWrite;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The old content that one transaction keeps aside: up to 256 KB in memory, and the rest in one temporary file. */
final class Spool {
    private static final Log logger = LogFactory.getLog(Spool.class);
    private static final int BUFFER = 64 * 1024;

    private int roomInMemory = 256 * 1024;

    /** The transaction, and each content in the file. Another transaction can take over such a content, and outlive this one. */
    private int users = 1;

    /** No channel, since an interrupt would close that, and it may be the interrupt that causes the rollback. */
    private @Nullable RandomAccessFile file;

    private @Nullable Path leftOver;

    /** For one thread at a time. */
    Content keep(InputStream in) throws IOException {
        byte[] start = in.readNBytes(roomInMemory + 1);
        if (start.length <= roomInMemory) {
            roomInMemory -= start.length;
            return new InMemory(start);
        }
        RandomAccessFile out = open();
        long from = out.length();
        long to = append(out, start, start.length);
        byte[] buffer = new byte[BUFFER];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            to = append(out, buffer, count);
        }
        synchronized (this) {
            users++;
        }
        return new InFile(out, from, to);
    }

    private synchronized long append(RandomAccessFile out, byte[] bytes, int count) throws IOException {
        out.seek(out.length());
        out.write(bytes, 0, count);
        return out.getFilePointer();
    }

    private synchronized RandomAccessFile open() throws IOException {
        if (file == null) {
            Path name = Files.createTempFile("resource-store-", ".kept");
            try {
                file = new RandomAccessFile(name.toFile(), "rw");
            } finally {
                // Without a name, not even a crash leaves it behind. Windows allows this only once it is closed.
                leftOver = name.toFile().delete() ? null : name;
            }
        }
        return file;
    }

    synchronized void release() {
        if (--users > 0 || file == null) {
            return;
        }
        try {
            file.close();
            if (leftOver != null) {
                Files.delete(leftOver);
            }
        } catch (IOException ex) {
            logger.warn("Could not remove the temporary file of a transaction", ex);
        }
    }

    /** What a file held. It is released exactly once. */
    interface Content {
        void writeTo(PendingWrite write) throws IOException;

        default void release() {}
    }

    private static final class InMemory implements Content {
        private final byte[] bytes;

        InMemory(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public void writeTo(PendingWrite write) throws IOException {
            write.write(bytes, 0, bytes.length);
        }
    }

    private final class InFile implements Content {
        private final RandomAccessFile in;
        private final long from;
        private final long to;

        InFile(RandomAccessFile in, long from, long to) {
            this.in = in;
            this.from = from;
            this.to = to;
        }

        @Override
        public void writeTo(PendingWrite write) throws IOException {
            byte[] buffer = new byte[BUFFER];
            for (long at = from; at < to; at += BUFFER) {
                int count = (int) Math.min(BUFFER, to - at);
                synchronized (Spool.this) {
                    in.seek(at);
                    in.readFully(buffer, 0, count);
                }
                write.write(buffer, 0, count);
            }
        }

        @Override
        public void release() {
            Spool.this.release();
        }
    }
}
