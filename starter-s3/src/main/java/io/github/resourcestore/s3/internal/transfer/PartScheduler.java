package io.github.resourcestore.s3.internal.transfer;

import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.TransferPermits.Permit;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;

/**
 * Sends the parts of one upload, on as many threads as it gets permits for.
 *
 * <p>An application's own client may take its credentials from the calling thread, or have a single connection. A part
 * that fails for such a reason is sent again by the caller, once no other thread is left.
 */
public final class PartScheduler implements AutoCloseable {
    private final Bucket bucket;
    private final TransferTaskGroup tasks = new TransferTaskGroup(() -> {});
    private final Queue<Part> forCaller = new ConcurrentLinkedQueue<>();

    public PartScheduler(Bucket bucket) {
        this.bucket = bucket;
    }

    /** Splits content of a known size into parts, and returns when all have been sent. */
    public void sendAll(long size, long partSize, Slice request) throws IOException {
        for (int index = 0; index * partSize < size; index++) {
            int number = index + 1;
            long offset = index * partSize;
            Permit permit = awaitPermit(bucket.permits::forWork);
            IoRunnable part = () -> request.send(number, offset, Math.min(partSize, size - offset));
            send(part, permit == null ? () -> {} : permit::close, permit != null && offset + partSize < size);
        }
    }

    /**
     * Takes a permit from {@code source}, waiting for this upload's own parts as long as that can free one.
     *
     * @return the permit, or null if there is still none, as when other transfers have them all
     */
    public @Nullable Permit awaitPermit(Supplier<@Nullable Permit> source) throws IOException {
        tasks.throwFailure();
        Permit permit = source.get();
        while (permit == null && (tasks.hasThreads() || !forCaller.isEmpty())) {
            if (tasks.hasThreads()) {
                tasks.awaitOldest();
            } else {
                sendLeftOver();
            }
            permit = source.get();
        }
        return permit;
    }

    /**
     * Sends one part.
     *
     * @param release runs in every case, once the part is no longer needed
     * @param inBackground whether the part has a permit and more parts follow; if false, all parts are done on return
     */
    public void send(IoRunnable request, Runnable release, boolean inBackground) throws IOException {
        Part part = new Part(request, release);
        Runnable releaseIfDone = () -> {
            if (!forCaller.contains(part)) {
                release.run();
            }
        };
        if (inBackground && bucket.permits.allowThreads()) {
            tasks.start(() -> attempt(part, ex -> ex.isPoolTimeout() || ex.mayDependOnThread()), releaseIfDone);
            return;
        }
        try {
            tasks.finishWith(() -> attempt(part, ex -> ex.isPoolTimeout() && tasks.hasThreads()));
        } finally {
            releaseIfDone.run();
        }
        sendLeftOver();
    }

    /** Sends a part, and leaves it to the calling thread if it fails in a way that {@code mayWorkAlone} accepts. */
    private void attempt(Part part, Predicate<S3Failure> mayWorkAlone) throws IOException {
        try {
            part.request.run();
        } catch (S3Failure ex) {
            if (!bucket.hasApplicationsClient || tasks.isStopped() || !mayWorkAlone.test(ex)) {
                throw ex;
            }
            forCaller.add(part);
        }
    }

    private void sendLeftOver() throws IOException {
        while (!forCaller.isEmpty()) {
            forCaller.element().request.run();
            forCaller.remove().release.run();
            bucket.permits.suspendThreads();
        }
    }

    public void throwFailure() throws IOException {
        tasks.throwFailure();
    }

    /**
     * Returns a request body that breaks off when the upload is stopped. It throws an unchecked exception, because the
     * SDK would retry after a checked one.
     */
    public RequestBody body(Supplier<InputStream> content, long length) {
        ContentStreamProvider stoppable = () -> new FilterInputStream(content.get()) {
            @Override
            public int read(byte[] target, int offset, int most) throws IOException {
                if (tasks.isStopped()) {
                    throw AbortedException.create("the transfer was stopped");
                }
                return in.read(target, offset, most);
            }
        };
        return Bucket.body(stoppable, length);
    }

    @Override
    public void close() {
        tasks.close();
        forCaller.forEach(part -> part.release.run());
        forCaller.clear();
    }

    /** The request for one part. */
    public interface Slice {
        void send(int number, long offset, long length) throws IOException;
    }

    private record Part(IoRunnable request, Runnable release) {}
}
