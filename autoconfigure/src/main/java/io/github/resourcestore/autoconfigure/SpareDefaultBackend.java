package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/**
 * The default store of an application that configured only named ones. Its folder says nothing about the application's
 * health until a bean is given the store, or something writes to it.
 */
final class SpareDefaultBackend extends ForwardingBackend {

    private final StorageBackend delegate;
    private final BooleanSupplier injected;
    private volatile boolean written;

    SpareDefaultBackend(StorageBackend delegate, BooleanSupplier injected) {
        this.delegate = delegate;
        this.injected = injected;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        written = true;
        return delegate.begin(path, mode);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        written = true;
        return delegate.write(path, content, mode);
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        if (written || injected.getAsBoolean()) {
            delegate.checkAvailable(forWriting);
        }
    }
}
