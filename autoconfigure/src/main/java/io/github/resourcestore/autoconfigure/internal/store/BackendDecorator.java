package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;

/** Wraps the back end of each configured store, if it is a bean named {@link #BEAN_NAME}. The test starter has one. */
public interface BackendDecorator {
    String BEAN_NAME = "resourceStoreBackendDecorator";

    StorageBackend decorate(StorageBackend backend);
}
