package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;
import org.jspecify.annotations.Nullable;

/** A back-end factory that needs the store's name, to read that store's own properties. */
public interface StoreAwareFactory {
    /**
     * Creates the back end for one store.
     *
     * @param store the store's name; null for the default store
     */
    StorageBackend create(String location, @Nullable String store);
}
