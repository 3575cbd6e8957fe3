package io.github.resourcestore.internal.backend;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import java.io.IOException;

/** The base of a decorator's write: passes each call on to the write of the back end below. */
public abstract class ForwardingWrite implements PendingWrite {
    private final PendingWrite delegate;

    protected ForwardingWrite(PendingWrite delegate) {
        this.delegate = delegate;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        delegate.write(bytes, offset, length);
    }

    @Override
    public ResourceInfo commit() throws IOException {
        return delegate.commit();
    }

    @Override
    public void close() {
        delegate.close();
    }
}
