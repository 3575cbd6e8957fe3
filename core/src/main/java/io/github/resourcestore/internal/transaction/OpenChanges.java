package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.IoFunction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * For each file, the changes whose transactions are still running in this JVM, oldest first. A file's lock guards its list and the changes in
 * it, and is held from each look at the file until the step that depends on that look has been taken. No thread holds two.
 */
final class OpenChanges {
    private static final Map<StoredPath, OpenChanges> BY_FILE = new ConcurrentHashMap<>();

    private final ReentrantLock lock = new ReentrantLock();
    private final List<Change> changes = new ArrayList<>();

    /** The threads that hold the lock or wait for it. It changes only inside the map's own steps. */
    private int users;

    private OpenChanges() {}

    static <T> T withLock(StoredPath file, IoFunction<List<Change>, T> step) throws IOException {
        OpenChanges open = BY_FILE.compute(file, (key, known) -> {
            OpenChanges used = known != null ? known : new OpenChanges();
            used.users++;
            return used;
        });
        open.lock.lock();
        try {
            return step.apply(open.changes);
        } finally {
            open.lock.unlock();
            BY_FILE.compute(file, (key, same) -> --open.users == 0 && open.changes.isEmpty() ? null : open);
        }
    }
}
