package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.internal.KeyedLock;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * For each file, the changes whose transactions are still running in this JVM, oldest first. A file's lock guards its
 * list and the changes in it, and is held from each check of the file until the step that depends on that check is
 * done. No thread holds the locks of two files.
 */
final class OpenChanges {
    private static final KeyedLock LOCKS = new KeyedLock();
    private static final Map<StoredPath, List<Change>> BY_FILE = new ConcurrentHashMap<>();

    private OpenChanges() {}

    static <T> T withLock(StoredPath file, IoFunction<List<Change>, T> step) throws IOException {
        try (Closeable lock = LOCKS.takeUninterruptibly(file)) {
            List<Change> changes = BY_FILE.computeIfAbsent(file, key -> new ArrayList<>());
            try {
                return step.apply(changes);
            } finally {
                // Put the list back if needed: a test's hook can re-enter for the same file during the step, and remove
                // the list while it is empty.
                BY_FILE.compute(file, (key, present) -> changes.isEmpty() ? null : changes);
            }
        }
    }
}
