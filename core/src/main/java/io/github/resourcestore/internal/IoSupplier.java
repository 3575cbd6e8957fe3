package io.github.resourcestore.internal;

import java.io.IOException;

/** Work that gives a result, or fails with an I/O error. */
@FunctionalInterface
public interface IoSupplier<T> {
    T get() throws IOException;
}
