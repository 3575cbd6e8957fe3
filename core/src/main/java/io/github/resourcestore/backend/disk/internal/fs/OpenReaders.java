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
 * Windows does not replace a file that is open, and may keep the name of a deleted one until it is closed. So before a
 * name changes there, this JVM's readers of the file go on from private copies, and new readers wait. The change is
 * still one step, which no reader and no crash can get between.
 *
 * <p>A file's gate comes last in the order of locks: nothing but a reader's own monitor is taken inside it. On other
 * systems, all this is skipped.
 */
public final class OpenReaders {
    private static final List<ReadWriteLock> GATES = Stream.<ReadWriteLock>generate(ReentrantReadWriteLock::new)
            .limit(64)
            .toList();
    private static final Map<Reader, Path> OPEN = Collections.synchronizedMap(new WeakHashMap<>());

    private OpenReaders() {}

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
        // The long copies are made before the gate closes.
        detach(file);
        return holding(gateOf(file).writeLock(), () -> {
            detach(file);
            return step.get();
        });
    }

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

    /** An interrupt of the writer's thread would close the reader's channel. */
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
        /** Copies what is still to be read, and closes the file. */
        void goOnFromACopy() throws IOException;
    }
}
