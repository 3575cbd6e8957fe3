package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Lets a sweep put a real back end's files back. It restores only the paths that the run itself tried to change. */
final class UndoBackend extends TransparentBackend {

    private final StorageBackend delegate;
    /** Each path's file before the run first changed it; empty if there was none. Guarded by {@code this}. */
    private final Map<StorePath, Optional<FileCopy>> before = new LinkedHashMap<>();

    UndoBackend(StorageBackend delegate) {
        this.delegate = delegate;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    private synchronized void remember(StorePath path) throws IOException {
        if (!before.containsKey(path)) {
            before.put(path, FileCopy.of(delegate, path));
        }
    }

    /** Restores the remembered paths. It deletes first, because a new file may be where an old one's directory was. */
    synchronized void undo() throws IOException {
        for (Map.Entry<StorePath, Optional<FileCopy>> file : before.entrySet()) {
            if (file.getValue().isEmpty()) {
                delegate.delete(file.getKey());
            }
        }
        for (Map.Entry<StorePath, Optional<FileCopy>> file : before.entrySet()) {
            if (file.getValue().isPresent() && !file.getValue().equals(FileCopy.of(delegate, file.getKey()))) {
                file.getValue().get().writeTo(delegate, file.getKey());
            }
        }
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        remember(path);
        return delegate.begin(path, mode);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        remember(path);
        return delegate.write(path, content, mode);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        remember(path);
        delegate.delete(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        for (ResourceInfo file : BackendReader.below(delegate, directory).toList()) {
            remember(StorePath.of(file.path()));
        }
        delegate.deleteAll(directory);
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        remember(to);
        delegate.copy(from, to, mode);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        remember(from);
        remember(to);
        delegate.move(from, to, mode);
    }
}
