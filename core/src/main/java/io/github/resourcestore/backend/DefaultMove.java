package io.github.resourcestore.backend;

import io.github.resourcestore.internal.KeyedLock;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A move by a copy and a delete. The threads that move one file take turns, so that only one of them gets it. */
final class DefaultMove {

    /** An interface's default method has no instance to keep this in. */
    private static final KeyedLock TURNS = new KeyedLock();

    private DefaultMove() {}

    static void run(StorageBackend backend, StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (Closeable turn = TURNS.take(List.of(backend, from))) {
            backend.copy(from, to, mode);
            backend.delete(from);
        }
    }
}
