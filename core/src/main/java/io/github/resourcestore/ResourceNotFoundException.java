package io.github.resourcestore;

import org.jspecify.annotations.Nullable;

/** No file has the path. */
public class ResourceNotFoundException extends ResourceStoreException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception without a cause. */
    public ResourceNotFoundException(String message) {
        super(message);
    }

    /** Creates an exception with a cause. */
    public ResourceNotFoundException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
