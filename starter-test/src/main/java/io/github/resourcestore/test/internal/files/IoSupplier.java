package io.github.resourcestore.test.internal.files;

import java.io.IOException;

/** A piece of work on files that gives a result. */
@FunctionalInterface
public interface IoSupplier<T> {

    T run() throws IOException;
}
