package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.backend.ForwardingWrite;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;

/** Reports each change to the files, set-up included, so that the indexes need not walk all files again. */
public final class ChangeReportingBackend extends TransparentBackend {

    private final StorageBackend delegate;
    private final Watcher watcher;

    public ChangeReportingBackend(StorageBackend delegate, Watcher watcher) {
        this.delegate = delegate;
        this.watcher = watcher;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        PendingWrite write = delegate.begin(path, mode);
        return new ForwardingWrite(write) {
            @Override
            public ResourceInfo commit() throws IOException {
                ResourceInfo info = write.commit();
                watcher.changed(path, false);
                return info;
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        ResourceInfo info = delegate.write(path, content, mode);
        watcher.changed(path, false);
        return info;
    }

    @Override
    public void delete(StorePath path) throws IOException {
        delegate.delete(path);
        watcher.changed(path, false);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        delegate.deleteAll(directory);
        watcher.changed(directory, true);
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate.copy(from, to, mode);
        watcher.changed(to, false);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        delegate.move(from, to, mode);
        watcher.changed(from, false);
        watcher.changed(to, false);
    }

    /** Is told of each change after it has been made. */
    @FunctionalInterface
    public interface Watcher {
        /** A file was written or deleted, or all files below a directory were deleted. */
        void changed(StorePath path, boolean directory) throws IOException;
    }
}
