package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.test.internal.files.BackendReader;
import io.github.resourcestore.test.internal.log.History;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds each committed version to the history. It sits below the faults, so that it sees what was really committed and
 * not what the caller was told. It commits under the history's lock, so that versions are in order.
 */
public final class HistoryBackend extends TransparentBackend {

    private final StorageBackend delegate;
    private final History history;

    public HistoryBackend(StorageBackend delegate, History history) {
        this.delegate = delegate;
        this.history = history;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        PendingWrite write = delegate.begin(path, mode);
        return new PendingWrite() {
            private final ChunkBuffer chunks = new ChunkBuffer(history);

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                write.write(bytes, offset, length);
                if (length > 0) {
                    chunks.add(length, () -> Arrays.copyOfRange(bytes, offset, offset + length));
                }
            }

            @Override
            public ResourceInfo commit() throws IOException {
                synchronized (history) {
                    ResourceInfo extended = extended(path, mode);
                    ResourceInfo info = write.commit();
                    record(path, extended, info, chunks.commit());
                    return info;
                }
            }

            @Override
            public void close() {
                write.close();
                chunks.release();
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        synchronized (history) {
            ResourceInfo extended = extended(path, mode);
            ResourceInfo info = delegate.write(path, content, mode);
            List<byte[]> chunks = content.length == 0 ? List.of() : null;
            if (chunks == null && history.reserve((long) content.length + History.OVERHEAD)) {
                chunks = List.of(content.clone());
            }
            record(path, extended, info, chunks);
            return info;
        }
    }

    /** Returns the existing file that a write is about to append to, or null. */
    private @Nullable ResourceInfo extended(StorePath path, WriteMode mode) throws IOException {
        return mode.appends() ? delegate.stat(path).orElse(null) : null;
    }

    /**
     * Adds a committed write to the history. An append builds on the previous append's version if that is still the
     * file's content; otherwise the whole file is read back.
     *
     * @param extended the file as it was before an append; null if the write did not append to one
     * @param chunks null if they did not fit into the history
     */
    private void record(
            StorePath path, @Nullable ResourceInfo extended, ResourceInfo info, @Nullable List<byte[]> chunks)
            throws IOException {
        History.Version version = null;
        if (chunks != null) {
            History.Version before =
                    extended == null ? null : history.lastAppended(path.toString(), extended.version());
            version = extended != null && before == null
                    ? readBack(path, info)
                    : new History.Version(before, chunks, info.version());
        }
        history.add(new History.Commit(path.toString(), true, version, chunks), extended != null);
    }

    /**
     * Records a write through a mount whose chunks are known to be the whole file. No append builds on such a version,
     * so it needs no version token.
     */
    void recordWhole(StorePath path, @Nullable List<byte[]> chunks) {
        history.add(
                new History.Commit(
                        path.toString(), true, chunks == null ? null : new History.Version(null, chunks, ""), chunks),
                false);
    }

    /**
     * Records any other write through a mount. If the file has the expected size, its content is taken to be
     * {@code extended} followed by the chunks. Otherwise the file is read back.
     */
    void recordPlain(StorePath path, @Nullable ResourceInfo extended, long expectedSize, @Nullable List<byte[]> chunks)
            throws IOException {
        synchronized (history) {
            ResourceInfo info = delegate.stat(path).orElse(null);
            if (info != null && info.size() == expectedSize) {
                record(path, extended, info, chunks);
            } else if (info != null) {
                history.add(new History.Commit(path.toString(), true, readBack(path, info), chunks), false);
            }
        }
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        synchronized (history) {
            delegate.copy(from, to, mode);
            recordArrival(to);
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        synchronized (history) {
            delegate.move(from, to, mode);
            recordArrival(to);
        }
    }

    /** Records the version that a copy or move has put at a path. */
    public void recordArrival(StorePath path) throws IOException {
        Optional<ResourceInfo> info = delegate.stat(path);
        history.add(
                new History.Commit(path.toString(), false, info.isEmpty() ? null : readBack(path, info.get()), null),
                false);
    }

    /** Reads a file as a version. Returns null if the history has no room for it, or the file is gone. */
    private History.@Nullable Version readBack(StorePath path, ResourceInfo info) throws IOException {
        try {
            return history.reserve(info.size() + History.OVERHEAD)
                    ? new History.Version(null, List.of(BackendReader.bytes(delegate, path)), info.version())
                    : null;
        } catch (NoSuchFileException ex) {
            // Another thread has already deleted it. That is no failure of this write.
            return null;
        }
    }
}
