package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.CompletionHandler;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * An asynchronous channel in a mount. It runs the calls of an ordinary channel on a pool, as the JDK does on Linux. The
 * JDK's own channel for Windows would read and write past all hooks.
 */
final class MountedAsynchronousChannel extends AsynchronousFileChannel {
    private static final Executor SHARED = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "resource-store-channel");
        thread.setDaemon(true);
        return thread;
    });

    private final FileChannel channel;
    private final Executor executor;
    private final boolean reads;
    private final boolean writes;

    private MountedAsynchronousChannel(FileChannel channel, Executor executor, Set<? extends OpenOption> options) {
        this.channel = channel;
        this.executor = executor;
        this.writes = options.contains(StandardOpenOption.WRITE);
        this.reads = !writes || options.contains(StandardOpenOption.READ);
    }

    /** Takes the place of a call of the provider's {@code newAsynchronousFileChannel}. */
    @SuppressWarnings("unchecked")
    static AsynchronousFileChannel open(Path given, Invocation call) throws IOException {
        Set<? extends OpenOption> options = (Set<? extends OpenOption>) call.argument(2);
        if (options.contains(StandardOpenOption.APPEND)) {
            throw new UnsupportedOperationException("APPEND not allowed");
        }
        return new MountedAsynchronousChannel(
                DirectFiles.PROVIDER.newFileChannel(given, options, (FileAttribute<?>[]) call.argument(4)),
                call.argument(3) instanceof Executor own ? own : SHARED,
                options);
    }

    /**
     * Runs work with the thread's interrupt flag cleared. A pending interrupt would close the ordinary channel, but
     * must not close an asynchronous one.
     */
    private static <V> V ignoringAnInterrupt(IoSupplier<V> work) throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            return work.get();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private <V> CompletableFuture<V> start(IoSupplier<V> work) {
        CompletableFuture<V> result = new CompletableFuture<>();
        run(work, result::complete, result::completeExceptionally);
        return result;
    }

    private <V, A> void start(IoSupplier<V> work, A attachment, CompletionHandler<V, ? super A> handler) {
        Objects.requireNonNull(handler, "'handler' is null");
        run(work, result -> handler.completed(result, attachment), failure -> handler.failed(failure, attachment));
    }

    private <V> void run(IoSupplier<V> work, Consumer<V> completed, Consumer<Throwable> failed) {
        (isOpen() ? executor : SHARED).execute(() -> {
            V result;
            try {
                result = ignoringAnInterrupt(work);
            } catch (IOException | RuntimeException ex) {
                failed.accept(ex);
                return;
            }
            completed.accept(result);
        });
    }

    private IoSupplier<Integer> reading(ByteBuffer target, long position) {
        Assert.isTrue(position >= 0, "Negative position");
        if (!reads) {
            throw new NonReadableChannelException();
        }
        Assert.isTrue(!target.isReadOnly(), "Read-only buffer");
        return () -> channel.read(target, position);
    }

    private IoSupplier<Integer> writing(ByteBuffer source, long position) {
        Assert.isTrue(position >= 0, "Negative position");
        if (!writes) {
            throw new NonWritableChannelException();
        }
        return () -> channel.write(source, position);
    }

    /**
     * Returns the work that takes a lock. The first try is made here, on the caller's thread, because the JDK refuses
     * an overlapping lock at once.
     */
    private IoSupplier<FileLock> locking(long position, long size, boolean shared) {
        try {
            FileLock taken = channel.tryLock(position, size, shared);
            return () -> own(taken != null ? taken : channel.lock(position, size, shared));
        } catch (IOException ex) {
            return () -> {
                throw ex;
            };
        }
    }

    /** Wraps a lock of the ordinary channel, so that it names this channel as its owner. */
    private FileLock own(FileLock lock) {
        return new FileLock(this, lock.position(), lock.size(), lock.isShared()) {
            @Override
            public boolean isValid() {
                return lock.isValid();
            }

            @Override
            public void release() throws IOException {
                lock.release();
            }
        };
    }

    @Override
    public Future<Integer> read(ByteBuffer target, long position) {
        return start(reading(target, position));
    }

    @Override
    public <A> void read(
            ByteBuffer target, long position, A attachment, CompletionHandler<Integer, ? super A> handler) {
        start(reading(target, position), attachment, handler);
    }

    @Override
    public Future<Integer> write(ByteBuffer source, long position) {
        return start(writing(source, position));
    }

    @Override
    public <A> void write(
            ByteBuffer source, long position, A attachment, CompletionHandler<Integer, ? super A> handler) {
        start(writing(source, position), attachment, handler);
    }

    @Override
    public Future<FileLock> lock(long position, long size, boolean shared) {
        return start(locking(position, size, shared));
    }

    @Override
    public <A> void lock(
            long position, long size, boolean shared, A attachment, CompletionHandler<FileLock, ? super A> handler) {
        start(locking(position, size, shared), attachment, handler);
    }

    @Override
    public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
        FileLock lock = channel.tryLock(position, size, shared);
        return lock == null ? null : own(lock);
    }

    @Override
    public long size() throws IOException {
        return ignoringAnInterrupt(channel::size);
    }

    @Override
    public AsynchronousFileChannel truncate(long size) throws IOException {
        ignoringAnInterrupt(() -> channel.truncate(size));
        return this;
    }

    @Override
    public void force(boolean metaData) throws IOException {
        ignoringAnInterrupt(() -> {
            channel.force(metaData);
            return this;
        });
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
