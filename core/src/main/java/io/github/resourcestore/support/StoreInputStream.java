package io.github.resourcestore.support;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.OpenFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;

/** Gives every back end's stream the same errors and the same behaviour after close. */
final class StoreInputStream extends InputStream {

    /** The largest array that every JVM can allocate. */
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    private static final int SMALL = 8192;

    private final OperationContext call;
    private final InputStream in;
    private boolean closed;

    StoreInputStream(OperationContext call, InputStream in) {
        this.call = call;
        this.in = in;
    }

    /** Reads and closes a file, refusing one over the limit as soon as that is known. */
    static byte[] readWhole(OperationContext call, OpenFile file, StoreSettings settings) {
        int limit = (int) Math.min(settings.maxReadSize.toBytes(), LARGEST_ARRAY);
        try (InputStream in = file.stream()) {
            if (file.size() > limit) {
                throw tooLarge(call, "its " + file.size() + " bytes are", limit, settings);
            }
            int size = (int) Math.max(file.size(), 0);
            // readNBytes(size) is faster for a small file. For a large one it would assemble the array from pieces,
            // which takes twice the memory.
            byte[] bytes = size <= SMALL ? in.readNBytes(size) : new byte[size];
            int count = size <= SMALL ? bytes.length : in.readNBytes(bytes, 0, size);
            if (count < size) {
                throw new EOFException("the content ended after " + count + " of " + size + " bytes");
            }
            for (int more = in.read(); more >= 0; more = in.read()) {
                if (count == limit) {
                    throw tooLarge(call, "it is", limit, settings);
                }
                if (count == bytes.length) {
                    bytes = Arrays.copyOf(bytes, (int) Math.min(limit, 2L * count + 8192));
                }
                bytes[count++] = (byte) more;
                count += in.readNBytes(bytes, count, bytes.length - count);
            }
            return count == bytes.length ? bytes : Arrays.copyOf(bytes, count);
        } catch (IOException ex) {
            throw call.otherFailure(ex);
        }
    }

    private static ResourceStoreException tooLarge(
            OperationContext call, String subject, int limit, StoreSettings settings) {
        String remedy = limit == LARGEST_ARRAY ? "" : ", or raise " + settings.propertyPrefix + ".max-read-size";
        return call.refusal(subject + " more than the " + limit
                + " bytes allowed for a whole-file read. Stream it with read(path, handler)" + remedy);
    }

    @Override
    public int read() throws IOException {
        try {
            return open().read();
        } catch (IOException ex) {
            throw failure(ex);
        }
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        try {
            InputStream source = open();
            return length == 0 ? 0 : source.read(bytes, offset, length);
        } catch (IOException ex) {
            throw failure(ex);
        }
    }

    @Override
    public long skip(long count) throws IOException {
        try {
            return open().skip(Math.max(count, 0));
        } catch (IOException ex) {
            throw failure(ex);
        }
    }

    @Override
    public int available() throws IOException {
        try {
            return open().available();
        } catch (IOException ex) {
            throw failure(ex);
        }
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try {
                in.close();
            } catch (IOException ex) {
                throw failure(ex);
            }
        }
    }

    private InputStream open() throws IOException {
        if (closed) {
            throw new IOException("the stream is closed");
        }
        return in;
    }

    private IOException failure(IOException ex) {
        return call.checked(call.otherFailure(ex));
    }
}
