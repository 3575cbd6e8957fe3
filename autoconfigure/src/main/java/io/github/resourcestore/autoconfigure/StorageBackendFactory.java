package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.backend.StorageBackend;

/** As a bean, adds a scheme to those that {@code resource-store.location} accepts, or replaces a built-in one. */
public interface StorageBackendFactory {

    /** The scheme without its colon, such as {@code s3}. Case is ignored. */
    String scheme();

    /**
     * Creates the back end for one store, without any I/O. The factory owns whatever needs closing.
     *
     * @param location the whole configured location, with its scheme
     * @throws IllegalArgumentException if the location is malformed; the message is shown in the start-up failure
     */
    StorageBackend create(String location);
}
