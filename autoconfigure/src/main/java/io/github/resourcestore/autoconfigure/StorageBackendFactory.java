package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.backend.StorageBackend;

/**
 * Creates the back ends for one scheme of location. Declare a factory as a bean to add a scheme to those that
 * {@code resource-store.location} accepts, or to replace a built-in scheme.
 */
public interface StorageBackendFactory {

    /** Returns the scheme without its colon, such as {@code s3}. Case is ignored. */
    String scheme();

    /**
     * Creates the back end for one store, without any I/O. The factory owns whatever needs closing.
     *
     * @param location the whole configured location, with its scheme
     * @throws IllegalArgumentException if the location is malformed; the message is shown in the start-up failure
     */
    StorageBackend create(String location);
}
