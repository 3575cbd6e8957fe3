package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;

/** As a bean with this name, wraps the back end of each configured store. The test starter has one. */
public interface BackendDecorator {
    String BEAN_NAME = "resourceStoreBackendDecorator";

    StorageBackend decorate(StorageBackend backend);
}
