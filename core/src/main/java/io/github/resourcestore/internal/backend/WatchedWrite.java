package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.PendingWrite;

/**
 * A write that is told of a failure separately from being closed. The test store uses that to see whether the caller
 * closes its stream even after a failure.
 */
public interface WatchedWrite extends PendingWrite {
    /**
     * Discards the content after a failure, and is called again for each further failure. {@link #close()} follows only
     * if the caller closes its stream.
     */
    void failed();
}
