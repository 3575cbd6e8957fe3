package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.internal.Spool;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.TransferPermits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Buffers one part of a streamed upload. The first megabyte is always in memory. The rest is in memory if the buffer
 * has a transfer permit, and is otherwise spooled to a temporary file.
 */
final class PartBuffer implements AutoCloseable {
    private static final int WITHOUT_A_PERMIT = 1 << 20;

    /** Small enough for any collector to treat as an ordinary object. */
    private static final int LARGEST_CHUNK = 128 * 1024;

    private final List<ByteBuffer> chunks = new ArrayList<>();
    private TransferPermits.@Nullable Permit permit;
    private @Nullable Spool overflow;
    private boolean hasRoom;
    private int size;

    int size() {
        return size;
    }

    /** Returns whether {@link #makeRoom} must be called before this many more bytes are written. */
    boolean needsRoomFor(int more) {
        return !hasRoom && size + more > WITHOUT_A_PERMIT;
    }

    /**
     * Decides where the content beyond the first megabyte goes. With neither a permit nor a writable temporary
     * directory, as in a read-only container, it stays on the heap anyway.
     *
     * @param given the permit to hold a part in memory, which this buffer releases on close; null if none was free
     */
    void makeRoom(TransferPermits.@Nullable Permit given) {
        hasRoom = true;
        permit = given;
        if (given == null && Files.isWritable(Path.of(System.getProperty("java.io.tmpdir")))) {
            overflow = new Spool(Bucket.MOST_SPOOLED_IN_MEMORY);
        }
    }

    boolean hasPermit() {
        return permit != null;
    }

    void write(byte[] bytes, int offset, int length) throws IOException {
        size += length;
        if (overflow != null) {
            overflow.write(bytes, offset, length);
            return;
        }
        for (int done = 0; done < length; ) {
            if (chunks.isEmpty() || !chunks.get(chunks.size() - 1).hasRemaining()) {
                chunks.add(ByteBuffer.allocate(Math.min(size, LARGEST_CHUNK)));
            }
            ByteBuffer last = chunks.get(chunks.size() - 1);
            int count = Math.min(length - done, last.remaining());
            last.put(bytes, offset + done, count);
            done += count;
        }
    }

    /** Opens a new stream over the whole content. The SDK may ask more than once, as for a retry. */
    @SuppressWarnings("ByteBufferBackingArray")
    InputStream open() {
        List<InputStream> pieces = new ArrayList<>();
        chunks.forEach(chunk -> pieces.add(new ByteArrayInputStream(chunk.array(), 0, chunk.position())));
        if (overflow != null) {
            pieces.add(overflow.open());
        }
        return new SequenceInputStream(Collections.enumeration(pieces));
    }

    @Override
    public void close() {
        chunks.clear();
        if (overflow != null) {
            overflow.close();
        }
        if (permit != null) {
            permit.close();
        }
    }
}
