package io.github.resourcestore;

import org.jspecify.annotations.Nullable;

/** The path breaks the path rules, cannot be expressed by the storage, or leads outside the store. */
public class InvalidResourcePathException extends ResourceStoreException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception without a cause. */
    public InvalidResourcePathException(String message) {
        super(message);
    }

    /** Creates an exception with a cause. */
    public InvalidResourcePathException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
