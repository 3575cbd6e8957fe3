package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/**
 * Wraps the back end of a default store that has no configured location, and that the application may never use. Its
 * availability check passes without looking at the folder until the store is injected into a bean, or used.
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
