package io.github.resourcestore.backend.disk.internal.read;

import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads a fixed range of a file, so that bytes appended later stay out of sight. */
final class DiskInputStream extends InputStream {
    private final FileChannel channel;
    private final long end;
    private long position;

    private DiskInputStream(FileChannel channel, long start, long end) {
        this.channel = channel;
        this.position = start;
        this.end = end;
    }

    static InputStream buffered(FileChannel channel, long start, long count) {
        int size = (int) Math.max(1, Math.min(count, 8192));
        return new BufferedInputStream(new DiskInputStream(channel, start, start + count), size) {
            @Override
            public synchronized long skip(long wanted) throws IOException {
                // The first step goes no further than the buffer's end.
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
    public int read(byte[] target, int offset, int length) throws IOException {
        int most = Math.min(Math.min(length, available()), StagingFile.LARGEST_TRANSFER);
        int count = position == end ? -1 : channel.read(ByteBuffer.wrap(target, offset, most), position);
        if (count < 0 && position < end) {
            throw new EOFException("another program cut the file short while it was being read");
        }
        position += Math.max(count, 0);
        return count;
    }

    @Override
    public long skip(long count) {
        long skipped = Math.min(count, end - position);
        position += skipped;
        return skipped;
    }

    @Override
    public int available() {
        return (int) Math.min(Integer.MAX_VALUE, end - position);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
