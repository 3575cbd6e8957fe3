package io.github.resourcestore.backend.disk.internal.fs;

import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/**
 * Gets this JVM's readers out of a writer's way on Windows, which does not replace an open file, and may keep the name
 * of a deleted file until it is closed. Before a file is renamed, replaced or deleted, its open readers switch to
 * private copies, and new readers wait at the file's gate, a read-write lock. The change itself is still atomic, for
 * readers and across a crash.
 *
 * <p>A gate comes last in the lock order: only a reader's own monitor is taken while a gate is held. On other systems,
 * all this is skipped.
 */
public final class OpenReaders {
    private static final List<ReadWriteLock> GATES = Stream.<ReadWriteLock>generate(ReentrantReadWriteLock::new)
            .limit(64)
            .toList();
    private static final Map<Reader, Path> OPEN = Collections.synchronizedMap(new WeakHashMap<>());

    private OpenReaders() {}

    /** Whether open readers block changes to the file, which is so on Windows. */
    static boolean areInTheWay(Path file) {
        return file.getFileSystem().getSeparator().equals("\\");
    }

    /** Runs a step that opens the file for a moment, or opens it and calls {@link #add}. */
    public static <T> T opening(Path file, IoSupplier<T> step) throws IOException {
        return areInTheWay(file) ? holding(gateOf(file).readLock(), step) : step.get();
    }

    public static void add(Path file, Reader reader) {
        if (areInTheWay(file)) {
            OPEN.put(reader, file);
        }
    }

    public static void remove(Path file, Reader reader) {
        if (areInTheWay(file)) {
            OPEN.remove(reader);
        }
    }

    /** Runs a step that renames, replaces or deletes the file. */
    public static <T> T changing(Path file, IoSupplier<T> step) throws IOException {
        if (!areInTheWay(file)) {
            return step.get();
        }
        // Make the slow copies before taking the write lock, so that new readers wait less.
        detach(file);
        return holding(gateOf(file).writeLock(), () -> {
            detach(file);
            return step.get();
        });
    }

    /** Switches each open reader of the file to a private copy. */
    static void detach(Path file) throws IOException {
        List<Reader> readers = new ArrayList<>();
        synchronized (OPEN) {
            OPEN.forEach((reader, open) -> {
                if (open.equals(file)) {
                    readers.add(reader);
                }
            });
        }
        for (Reader reader : readers) {
            onAThreadOfItsOwn(reader::goOnFromACopy);
            OPEN.remove(reader);
        }
    }

    /**
     * Runs a step on a new thread and waits for it. On the writer's own thread, an interrupt would close the reader's
     * channel.
     */
    private static void onAThreadOfItsOwn(IoRunnable step) throws IOException {
        CompletableFuture<Optional<Exception>> failure = CompletableFuture.supplyAsync(
                () -> {
                    try {
                        step.run();
                        return Optional.empty();
                    } catch (IOException ex) {
                        return Optional.of(ex);
                    }
                },
                task -> new Thread(task, "resource-store-reader-copy").start());
        Optional<Exception> cause = failure.join();
        if (cause.isPresent()) {
            throw new IOException(
                    "could not give a reader of the file a copy: " + cause.get().getMessage(), cause.get());
        }
    }

    private static ReadWriteLock gateOf(Path file) {
        return GATES.get(Math.floorMod(file.hashCode(), GATES.size()));
    }

    private static <T> T holding(Lock gate, IoSupplier<T> step) throws IOException {
        gate.lock();
        try {
            return step.get();
        } finally {
            gate.unlock();
        }
    }

    /** A stream that has a file open. */
    public interface Reader {
        /** Copies the unread content to a temporary file, continues from that copy, and closes the original. */
        void goOnFromACopy() throws IOException;
    }
}
