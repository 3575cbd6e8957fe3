package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What all stores on one folder have in common. File locks belong to the process, and closing any channel to the lock file
 * drops them all, so only the holder of one monitor may open it. That is an interned string, which is the same across class
 * loaders and releases.
 */
final class SharedRoot {
    private static final Map<Path, WeakReference<SharedRoot>> KNOWN = new WeakHashMap<>();

    /** Guards all that can change here. */
    final ReentrantLock turn = new ReentrantLock();

    final Object monitor;

    /** The tags of this process's claims, with the threads that have them. */
    final Map<String, Thread> claims = new HashMap<>();

    private final Path realPath;
    private @Nullable Keeper keeper;
    private int keptFor;

    private SharedRoot(Path realPath) {
        this.realPath = realPath;
        this.monitor = (StorePath.RESERVED_PREFIX + realPath).intern();
    }

    static SharedRoot of(Path root) throws IOException {
        Path realPath = root.toRealPath();
        synchronized (KNOWN) {
            WeakReference<SharedRoot> reference = KNOWN.remove(realPath);
            SharedRoot known = reference == null ? null : reference.get();
            SharedRoot shared = known != null ? known : new SharedRoot(realPath);
            KNOWN.put(shared.realPath, new WeakReference<>(shared));
            return shared;
        }
    }

    /** The channel that all must use while one is kept open. */
    @Nullable
    FileChannel keptChannel() {
        return keeper == null ? null : keeper.channel.join();
    }

    /** Keeps the lock file open from one turn to the next. A monitor cannot be handed on, so a thread of its own holds it. */
    void keepOpen(LockFile file) throws IOException {
        if (keeper == null) {
            Keeper next = new Keeper(monitor, file);
            next.start();
            try {
                FileChannel unused = next.channel.join();
            } catch (CompletionException ex) {
                throw ex.getCause() instanceof IOException cause ? cause : new IOException(ex.getCause());
            }
            keeper = next;
        }
        keptFor++;
    }

    void letGo() {
        if (--keptFor == 0) {
            Objects.requireNonNull(keeper).unwanted.complete(true);
            keeper = null;
        }
    }

    private static final class Keeper extends Thread {
        final CompletableFuture<FileChannel> channel = new CompletableFuture<>();
        final CompletableFuture<Boolean> unwanted = new CompletableFuture<>();
        private final Object monitor;
        private final LockFile file;

        Keeper(Object monitor, LockFile file) {
            super("resource-store-lock");
            setDaemon(true);
            this.monitor = monitor;
            this.file = file;
        }

        @Override
        public void run() {
            synchronized (monitor) {
                try (FileChannel open = file.openForWriting()) {
                    channel.complete(open);
                    unwanted.join();
                } catch (IOException | RuntimeException | Error ex) {
                    channel.completeExceptionally(ex);
                }
            }
        }
    }
}
