package io.github.resourcestore.backend.disk.internal.lock;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The lock state that all stores on one root share within this JVM. {@code package-info.java} gives the lock order. */
final class JvmLockState {
    private static final Map<Path, WeakReference<JvmLockState>> KNOWN = new WeakHashMap<>();

    /**
     * Admits one thread of this JVM to the root lock. Also guards {@code kept}, {@code unwanted} and {@code keptFor}.
     */
    final ReentrantLock threads = new ReentrantLock();

    /**
     * Held while the lock file is open. It is an interned string, so that it is the same object across class loaders
     * and releases of this library.
     */
    final Object monitor;

    /** The lease that each thread holds. */
    final Map<Thread, LeaseFile.Lease> leases = new ConcurrentHashMap<>();

    private final Path realPath;
    /**
     * The lock file's channel while {@link #keepOpen} is in effect, which all threads must then use; otherwise null.
     */
    @Nullable
    FileChannel kept;

    private Semaphore unwanted = new Semaphore(0);
    private CompletableFuture<Boolean> closed = CompletableFuture.completedFuture(true);
    private int keptFor;

    private JvmLockState(Path realPath) {
        this.realPath = realPath;
        this.monitor = (StorePath.RESERVED_PREFIX + realPath).intern();
    }

    static JvmLockState of(Path root) throws IOException {
        Path realPath = root.toRealPath();
        synchronized (KNOWN) {
            WeakReference<JvmLockState> reference = KNOWN.remove(realPath);
            JvmLockState known = reference == null ? null : reference.get();
            JvmLockState shared = known != null ? known : new JvmLockState(realPath);
            KNOWN.put(shared.realPath, new WeakReference<>(shared));
            return shared;
        }
    }

    /**
     * Keeps the lock file open until {@link #letGo}. A dedicated thread holds {@code monitor} meanwhile, because a
     * monitor cannot be passed between threads. The caller must hold {@code threads}.
     */
    void keepOpen(LockFile file) throws IOException {
        if (kept == null) {
            CompletableFuture<FileChannel> opened = new CompletableFuture<>();
            Semaphore signal = new Semaphore(0);
            CompletableFuture<Boolean> ended = new CompletableFuture<>();
            Thread keeper = new Thread(() -> hold(file, opened, signal, ended), "resource-store-lock");
            keeper.setDaemon(true);
            keeper.start();
            try {
                kept = opened.join();
            } catch (CompletionException ex) {
                throw ex.getCause() instanceof IOException cause ? cause : new IOException(ex.getCause());
            }
            unwanted = signal;
            closed = ended;
        }
        keptFor++;
    }

    private void hold(
            LockFile file, CompletableFuture<FileChannel> opened, Semaphore signal, CompletableFuture<Boolean> ended) {
        synchronized (monitor) {
            try (FileChannel open = file.openForWriting()) {
                opened.complete(open);
                signal.acquireUninterruptibly();
            } catch (IOException | RuntimeException | Error ex) {
                opened.completeExceptionally(ex);
            } finally {
                ended.complete(true);
            }
        }
    }

    void letGo() {
        threads.lock();
        try {
            if (--keptFor == 0) {
                unwanted.release();
                kept = null;
                // On Windows, the root could not be deleted while the file is still open.
                closed.join();
            }
        } finally {
            threads.unlock();
        }
    }
}
