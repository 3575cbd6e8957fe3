package io.github.resourcestore.backend;

import io.github.resourcestore.internal.KeyedLock;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Moves a file by a copy and a delete. Threads that move the same file take turns, so only one of them succeeds. */
final class DefaultMove {

    /** Locks by back end and source path. Static, because an interface's default method has no instance fields. */
    private static final KeyedLock TURNS = new KeyedLock();

    private DefaultMove() {}

    static void run(StorageBackend backend, StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (Closeable turn = TURNS.take(List.of(backend, from))) {
            backend.copy(from, to, mode);
            backend.delete(from);
        }
    }
}
