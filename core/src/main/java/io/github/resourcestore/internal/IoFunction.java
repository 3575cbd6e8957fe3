package io.github.resourcestore.internal;

import java.io.IOException;

/** Work on a value that gives a result, or fails with an I/O error. */
@FunctionalInterface
public interface IoFunction<A, R> {
    R apply(A value) throws IOException;
}
