package io.github.resourcestore.backend.disk.internal.read;

import io.github.resourcestore.backend.disk.internal.fs.OpenReaders;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Reads a fixed range of a file, so that bytes appended later stay out of sight. */
final class DiskInputStream extends InputStream implements OpenReaders.Reader {
    private final Path file;

    /** Guarded by {@code this}, as are {@code end} and {@code position}: a writer may switch the stream to a copy. */
    private FileChannel channel;

    private long end;
    private long position;

    private DiskInputStream(Path file, FileChannel channel, long start, long end) {
        this.file = file;
        this.channel = channel;
        this.position = start;
        this.end = end;
    }

    static InputStream buffered(Path file, FileChannel channel, long start, long count) {
        DiskInputStream range = new DiskInputStream(file, channel, start, start + count);
        OpenReaders.add(file, range);
        return new BufferedInputStream(range, (int) Math.max(1, Math.min(count, 8192))) {
            @Override
            public synchronized long skip(long wanted) throws IOException {
                // Skip twice, because BufferedInputStream's first skip stops at the end of its buffer.
                long skipped = super.skip(wanted);
                return skipped + super.skip(wanted - skipped);
            }
        };
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) throws IOException {
        int most = Math.min(Math.min(length, available()), StagingFile.LARGEST_TRANSFER);
        int count = position == end ? -1 : channel.read(ByteBuffer.wrap(target, offset, most), position);
        if (count < 0 && position < end) {
            throw new EOFException("another program cut the file short while it was being read");
        }
        position += Math.max(count, 0);
        return count;
    }

    @Override
    public synchronized long skip(long count) {
        long skipped = Math.min(count, end - position);
        position += skipped;
        return skipped;
    }

    @Override
    public synchronized int available() {
        return (int) Math.min(Integer.MAX_VALUE, end - position);
    }

    @Override
    public synchronized void goOnFromACopy() throws IOException {
        FileChannel original = channel;
        if (original.isOpen() && position < end) {
            FileChannel copy = FileChannel.open(
                    Files.createTempFile("resource-store-", ".read"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            try {
                copy.transferFrom(original.position(position), 0, end - position);
            } catch (IOException ex) {
                copy.close();
                throw ex;
            }
            channel = copy;
            end -= position;
            position = 0;
        }
        original.close();
    }

    @Override
    public void close() throws IOException {
        OpenReaders.remove(file, this);
        synchronized (this) {
            channel.close();
        }
    }
}
