package io.github.resourcestore;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Consumes a stream that the store opens and closes.
 *
 * @param <T> the result
 */
@FunctionalInterface
public interface InputHandler<T extends @Nullable Object> {

    /** Reads as much of the stream as it needs. */
    T handle(InputStream in) throws IOException;
}
