package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.backend.StorageBackend;
import org.jspecify.annotations.Nullable;

/** A back-end factory that reads properties of the store itself. */
public interface StoreAwareFactory {
    /** The store is null for the default one. */
    StorageBackend create(String location, @Nullable String store);
}
