package io.github.resourcestore.test;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Feeds the history. It sits below the faults, so that it sees what was committed and not what was reported. */
final class HistoryBackend extends ForwardingBackend {

    private final StorageBackend delegate;
    private final History history;

    HistoryBackend(StorageBackend delegate, History history) {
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
            private @Nullable List<byte[]> chunks = new ArrayList<>();
            private long reserved;

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                write.write(bytes, offset, length);
                if (chunks == null || length == 0) {
                    return;
                }
                long cost = (long) length + History.OVERHEAD;
                if (history.reserve(cost)) {
                    reserved += cost;
                    chunks.add(Arrays.copyOfRange(bytes, offset, offset + length));
                } else {
                    forget();
                }
            }

            @Override
            public ResourceInfo commit() throws IOException {
                ResourceInfo info = commitAndRecord(path, mode, chunks, write::commit);
                reserved = 0;
                return info;
            }

            @Override
            public void close() {
                write.close();
                forget();
            }

            private void forget() {
                history.release(reserved);
                reserved = 0;
                chunks = null;
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        long cost = (long) content.length + History.OVERHEAD;
        synchronized (history) {
            boolean kept = history.reserve(cost);
            try {
                List<byte[]> chunks = content.length == 0 ? List.of() : kept ? List.of(content.clone()) : null;
                return commitAndRecord(path, mode, chunks, () -> delegate.write(path, content, mode));
            } catch (IOException ex) {
                history.release(kept ? cost : 0);
                throw ex;
            }
        }
    }

    /** The lock keeps versions in the order of their commits. */
    private ResourceInfo commitAndRecord(
            StorePath path, WriteMode mode, @Nullable List<byte[]> chunks, Capture.Step<ResourceInfo> commit)
            throws IOException {
        synchronized (history) {
            Optional<ResourceInfo> extended = mode.appends() ? delegate.stat(path) : Optional.empty();
            History.Version before = extended.map(old -> history.latest(path.toString(), old.version()))
                    .orElse(null);
            ResourceInfo info = commit.run();
            History.Version version = null;
            if (chunks != null && history.reserve(History.OVERHEAD)) {
                version = extended.isPresent() && before == null
                        ? readBack(path, info)
                        : new History.Version(before, chunks, info.version());
            }
            history.add(path.toString(), version, chunks, true);
            return info;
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

    private void recordArrival(StorePath path) throws IOException {
        Optional<ResourceInfo> info = delegate.stat(path);
        history.add(path.toString(), info.isEmpty() ? null : readBack(path, info.get()), null, false);
    }

    private History.@Nullable Version readBack(StorePath path, ResourceInfo info) throws IOException {
        try {
            return history.reserve(info.size() + History.OVERHEAD)
                    ? new History.Version(null, List.of(StoredFiles.bytes(delegate, path)), info.version())
                    : null;
        } catch (NoSuchFileException ex) {
            // Another thread has already deleted it. That is no failure of this write.
            return null;
        }
    }
}
