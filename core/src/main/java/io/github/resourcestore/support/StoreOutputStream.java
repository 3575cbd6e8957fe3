package io.github.resourcestore.support;

import io.github.resourcestore.OutputHandler;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.internal.backend.WatchedWrite;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides between commit and abort: a write that failed in any way is never committed. */
final class StoreOutputStream extends ResourceOutputStream {

    private final OperationContext call;
    private final PendingWrite pending;
    private final byte[] single = new byte[1];
    private boolean commitOnClose = true;
    private boolean closed;
    private @Nullable ResourceStoreException failure;

    StoreOutputStream(OperationContext call, PendingWrite pending) {
        this.call = call;
        this.pending = pending;
    }

    /** Commits only if the handler returns, whether or not it closed the stream. */
    ResourceInfo commitAfter(OutputHandler handler) {
        commitOnClose = false;
        try {
            handler.handle(this);
            if (failure != null) {
                throw failure;
            }
            return call.scoped(call.get(pending::commit));
        } catch (IOException ex) {
            throw failure != null ? failure : call.otherFailure(ex);
        } finally {
            closed = true;
            pending.close();
        }
    }

    @Override
    public void write(int value) throws IOException {
        single[0] = (byte) value;
        write(single, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        checkWritable();
        boolean written = false;
        try {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            pending.write(bytes, offset, length);
            written = true;
        } catch (IOException ex) {
            throw fail(ex);
        } finally {
            if (!written && failure == null) {
                discard(call.refusal("an earlier write to this stream failed"));
            }
        }
    }

    void checkWritable() throws IOException {
        if (failure != null) {
            // Discard again, so that a WatchedWrite learns of each attempt.
            discard(failure);
            throw call.checked(failure);
        }
        if (closed) {
            ResourceStoreException late = call.refusal("the stream is closed");
            if (!commitOnClose) {
                // A handler's write is not committed yet. Record the failure, so that it never is, even if a
                // PrintWriter swallows the exception.
                failure = late;
            }
            throw call.checked(late);
        }
    }

    /** Marks the write as failed, so that it can never commit, and returns the exception to throw. */
    IOException fail(IOException cause) {
        ResourceStoreException first = failure != null ? failure : call.failure(cause);
        discard(first);
        return call.checked(first);
    }

    private void discard(ResourceStoreException reason) {
        failure = reason;
        if (!closed && pending instanceof WatchedWrite watched) {
            watched.failed();
        } else {
            pending.close();
        }
    }

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        if (failure != null) {
            pending.close();
            throw call.checked(failure);
        }
        if (commitOnClose) {
            try (pending) {
                call.get(pending::commit);
            } catch (ResourceStoreException ex) {
                throw call.checked(ex);
            }
        }
    }

    @Override
    public void abort() {
        if (!closed) {
            closed = true;
            discard(call.refusal("the write was aborted"));
        }
    }
}
