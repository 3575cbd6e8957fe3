package io.github.resourcestore;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Works on a temporary copy of a file.
 *
 * @param <T> the result
 */
@FunctionalInterface
public interface PathHandler<T extends @Nullable Object> {

    /** Uses the file, which is deleted when this method ends. */
    T handle(Path file) throws IOException;
}
