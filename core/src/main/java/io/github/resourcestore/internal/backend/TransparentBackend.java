package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.ForwardingBackend;

/**
 * The base of a decorator that changes neither paths nor content, so that metadata and signing go straight through it.
 */
public abstract class TransparentBackend extends ForwardingBackend {
    @Override
    protected final boolean isTransparent() {
        return true;
    }
}
