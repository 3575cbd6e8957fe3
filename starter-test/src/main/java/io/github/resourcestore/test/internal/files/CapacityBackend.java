package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;

/**
 * Simulates a disk that can be full. As on a real one, a replacement needs room beside the old file until it is
 * committed.
 */
public final class CapacityBackend extends TransparentBackend {

    private static final long UNLIMITED = Long.MAX_VALUE;

    private final StorageBackend delegate;
    private final SpaceUsage usage;
    /** The bytes reserved by writes that are not yet committed. Guarded by {@code this}. */
    private long staged;

    private volatile long capacity = UNLIMITED;

    public CapacityBackend(StorageBackend delegate, SpaceUsage usage) {
        this.usage = usage;
        this.delegate = delegate;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    public long limit() {
        return capacity;
    }

    public void limitTo(long bytes) {
        capacity = bytes;
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        PendingWrite write = delegate.begin(path, mode);
        return new PendingWrite() {
            private long reserved;

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (capacity != UNLIMITED) {
                    reserve(length, reserved == 0);
                    reserved += length;
                }
                write.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                if (reserved == 0) {
                    return write.commit();
                }
                synchronized (CapacityBackend.this) {
                    ResourceInfo info = write.commit();
                    release();
                    return info;
                }
            }

            @Override
            public void close() {
                write.close();
                release();
            }

            private void release() {
                synchronized (CapacityBackend.this) {
                    staged -= reserved;
                    reserved = 0;
                }
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return capacity == UNLIMITED
                ? delegate.write(path, content, mode)
                : withRoomFor(content.length, () -> delegate.write(path, content, mode));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        long size = capacity == UNLIMITED
                ? 0
                : delegate.stat(from).map(ResourceInfo::size).orElse(0L);
        withRoomFor(size, () -> {
            delegate.copy(from, to, mode);
            return to;
        });
    }

    /** Runs a change if its bytes fit. It holds the lock throughout, so the room need not stay reserved. */
    private synchronized <T> T withRoomFor(long size, IoSupplier<T> change) throws IOException {
        if (size == 0) {
            return change.get();
        }
        reserve(size, true);
        staged -= size;
        return change.get();
    }

    public synchronized void requireRoom(long size) throws IOException {
        if (capacity != UNLIMITED) {
            withRoomFor(size, () -> size);
        }
    }

    /** Returns by how many bytes the capacity is exceeded after a write through a mount; not positive if all fits. */
    public synchronized long excessAfterWriting(StorePath path) throws IOException {
        usage.changed(path, false);
        return usage.total() + staged - capacity;
    }

    /** Returns how many more bytes fit, or {@code Long.MAX_VALUE} if there is no limit. */
    public synchronized long room() throws IOException {
        return capacity == UNLIMITED ? UNLIMITED : Math.max(0, capacity - usage.total() - staged);
    }

    /**
     * Reserves room or throws. Before it throws it recounts, since another program may have freed room in a real back
     * end.
     *
     * @param first whether these are the first bytes of a write, which is when an occasional recount is made
     */
    private synchronized void reserve(long size, boolean first) throws IOException {
        long stored = first ? usage.recount(false) : usage.total();
        if (size > 0 && size > capacity - stored - staged && size > capacity - usage.recount(true) - staged) {
            throw new IOException("No space left on device");
        }
        staged += size;
    }
}
