package io.github.resourcestore.internal;

import java.io.IOException;

/** Work that gives no result, or fails with an I/O error. */
@FunctionalInterface
public interface IoRunnable {
    void run() throws IOException;
}
