package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.OpenFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** A stream that ends after a given number of another stream's bytes. */
public final class RangeStream extends InputStream {

    private final InputStream in;
    private long left;

    public RangeStream(InputStream in, long length) {
        this.in = in;
        this.left = length;
    }

    /**
     * Opens a range of a stream that is positioned at the start of its file.
     *
     * @param size the size of the whole file, or -1 if it is not known
     */
    public static OpenFile open(InputStream in, long size, long offset, long length) throws IOException {
        try {
            in.skipNBytes(offset);
        } catch (EOFException ex) {
            return new OpenFile(new RangeStream(in, 0), 0);
        } catch (IOException | RuntimeException ex) {
            in.close();
            throw ex;
        }
        return new OpenFile(new RangeStream(in, length), size < 0 ? -1 : Math.max(0, Math.min(length, size - offset)));
    }

    @Override
    public int read() throws IOException {
        int value = left > 0 ? in.read() : -1;
        left -= value < 0 ? 0 : 1;
        return value;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = left > 0 || length == 0 ? in.read(target, offset, (int) Math.min(length, left)) : -1;
        left -= Math.max(count, 0);
        return count;
    }

    @Override
    public long skip(long count) throws IOException {
        long skipped = in.skip(Math.max(0, Math.min(count, left)));
        left -= skipped;
        return skipped;
    }

    @Override
    public int available() throws IOException {
        return (int) Math.min(in.available(), left);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
