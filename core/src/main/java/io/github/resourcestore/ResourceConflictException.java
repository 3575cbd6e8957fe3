package io.github.resourcestore;

import org.jspecify.annotations.Nullable;

/** Nothing was written: the file exists, its version changed, or a file and a directory would share a name. */
public class ResourceConflictException extends ResourceStoreException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception without a cause. */
    public ResourceConflictException(String message) {
        super(message);
    }

    /** Creates an exception with a cause. */
    public ResourceConflictException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
