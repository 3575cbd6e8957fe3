package io.github.resourcestore.backend.disk;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads a fixed range of a file, so that bytes appended later stay out of sight. */
final class DiskInputStream extends InputStream {

    private static final int BUFFER_SIZE = 8192;

    private final FileChannel channel;
    private final long end;
    private long position;
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    DiskInputStream(FileChannel channel, long start, long end) {
        this.channel = channel;
        this.position = start;
        this.end = end;
    }

    @Override
    public int read() throws IOException {
        return buffer.hasRemaining() || fill() ? buffer.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!buffer.hasRemaining()) {
            long left = end - position;
            if (left > 0 && length >= Math.min(left, BUFFER_SIZE)) {
                int count = (int) Math.min(Math.min(length, left), StagingFile.LARGEST_TRANSFER);
                return readInto(ByteBuffer.wrap(target, offset, count));
            }
            if (!fill()) {
                return -1;
            }
        }
        int count = Math.min(length, buffer.remaining());
        buffer.get(target, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        if (position == end) {
            return false;
        }
        ByteBuffer next = buffer.capacity() == 0 ? ByteBuffer.allocate(BUFFER_SIZE) : buffer.duplicate();
        readInto(next.clear().limit((int) Math.min(BUFFER_SIZE, end - position)));
        buffer = next.flip();
        return true;
    }

    private int readInto(ByteBuffer target) throws IOException {
        int count = channel.read(target, position);
        if (count < 0) {
            throw new EOFException("another program cut the file short while it was being read");
        }
        position += count;
        return count;
    }

    @Override
    public long skip(long count) {
        int buffered = (int) Math.max(0, Math.min(count, buffer.remaining()));
        long further = Math.max(0, Math.min(count - buffered, end - position));
        buffer.position(buffer.position() + buffered);
        position += further;
        return buffered + further;
    }

    @Override
    public int available() {
        return (int) Math.min(Integer.MAX_VALUE, end - position + buffer.remaining());
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
