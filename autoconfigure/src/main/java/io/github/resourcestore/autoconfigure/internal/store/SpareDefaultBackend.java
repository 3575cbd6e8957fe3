package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/**
 * The default store of an application that has given it no location. Its folder says nothing about the application's
 * health until a bean is given the store, or something uses it.
 */
public final class SpareDefaultBackend extends TransparentBackend {

    private final StorageBackend delegate;
    private final BooleanSupplier injected;
    private volatile boolean used;

    public SpareDefaultBackend(StorageBackend delegate, BooleanSupplier injected) {
        this.delegate = delegate;
        this.injected = injected;
    }

    @Override
    protected StorageBackend delegate() {
        used = true;
        return delegate;
    }

    @Override
    public String location() {
        return delegate.location();
    }

    @Override
    public boolean isReadOnly() {
        return delegate.isReadOnly();
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        if (used || injected.getAsBoolean()) {
            delegate.checkAvailable(forWriting);
        }
    }
}
