package io.github.resourcestore;

import java.io.IOException;
import java.io.OutputStream;

/** A write in progress. Nothing is visible in the store until {@link #close()}. */
public abstract class ResourceOutputStream extends OutputStream {

    /** For implementations and test doubles. */
    protected ResourceOutputStream() {}

    /**
     * Commits the file. Does nothing if the stream is already closed or aborted.
     *
     * @throws IOException if an earlier write failed or the commit fails; when a condition failed, its cause is a
     *     {@link ResourceConflictException}
     */
    @Override
    public abstract void close() throws IOException;

    /** Discards what was written. Does nothing if the stream is already closed or aborted. */
    public abstract void abort();
}
