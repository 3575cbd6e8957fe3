package io.github.resourcestore;

import org.jspecify.annotations.Nullable;

/** A store operation failed. The message names the operation, the path and the store's location. */
public class ResourceStoreException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception without a cause. */
    public ResourceStoreException(String message) {
        super(message);
    }

    /** Creates an exception with a cause. */
    public ResourceStoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
