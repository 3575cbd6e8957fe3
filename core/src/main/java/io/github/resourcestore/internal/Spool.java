package io.github.resourcestore.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Content that has to be read again later: in memory while it is small, and then in a temporary file. It only grows.
 * Any thread may use it, and all fields are guarded by {@code this}.
 */
public final class Spool implements AutoCloseable {
    private static final Log logger = LogFactory.getLog(Spool.class);

    private final int mostInMemory;

    /** The end of the content, which follows what is in the file. */
    private byte[] tail = new byte[0];

    private int inTail;
    private long inFile;

    /**
     * Not a FileChannel, which an interrupt would close: the content may be needed to clean up after that interrupt.
     */
    private @Nullable RandomAccessFile file;

    /** The temporary file if it could not be deleted while open, so that {@link #close()} must delete it. */
    private @Nullable Path leftOver;

    public Spool(int mostInMemory) {
        this.mostInMemory = mostInMemory;
    }

    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (inTail == mostInMemory) {
                RandomAccessFile out = file();
                out.seek(inFile);
                out.write(tail, 0, inTail);
                inFile += inTail;
                inTail = 0;
            }
            int count = Math.min(length - done, mostInMemory - inTail);
            if (inTail + count > tail.length) {
                tail = Arrays.copyOf(tail, Math.min(mostInMemory, Math.max(inTail + count, 2 * tail.length)));
            }
            System.arraycopy(bytes, offset + done, tail, inTail, count);
            inTail += count;
            done += count;
        }
    }

    private RandomAccessFile file() throws IOException {
        if (file == null) {
            Path name = Files.createTempFile("resource-store-", ".kept");
            try {
                file = new RandomAccessFile(name.toFile(), "rw");
            } finally {
                // Delete the file while it is open, so that not even a crash leaves it behind. Windows allows that only
                // once it is closed.
                leftOver = name.toFile().delete() ? null : name;
            }
        }
        return file;
    }

    public synchronized long size() {
        return inFile + inTail;
    }

    /** Opens a stream of all that has been written so far. */
    public InputStream open() {
        return open(0, size());
    }

    /** Opens a stream of the bytes from {@code from} (inclusive) to {@code to} (exclusive). It needs no closing. */
    public InputStream open(long from, long to) {
        return new InputStream() {
            private long position = from;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (position == to) {
                    return length == 0 ? 0 : -1;
                }
                int count = readAt(position, target, offset, (int) Math.min(length, to - position));
                position += count;
                return count;
            }
        };
    }

    private synchronized int readAt(long position, byte[] target, int offset, int length) throws IOException {
        if (position >= inFile) {
            System.arraycopy(tail, (int) (position - inFile), target, offset, length);
            return length;
        }
        int count = (int) Math.min(length, inFile - position);
        RandomAccessFile in = file();
        in.seek(position);
        in.readFully(target, offset, count);
        return count;
    }

    /** Copies the rest of a stream to a sink. */
    public static void pour(InputStream in, Sink sink) throws IOException {
        byte[] chunk = new byte[32 * 1024];
        for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
            sink.write(chunk, 0, count);
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (file != null) {
                file.close();
            }
            if (leftOver != null) {
                Files.deleteIfExists(leftOver);
            }
        } catch (IOException ex) {
            logger.warn("Could not remove a temporary file", ex);
        }
    }

    /** Takes bytes. */
    public interface Sink {
        void write(byte[] bytes, int offset, int length) throws IOException;
    }
}
