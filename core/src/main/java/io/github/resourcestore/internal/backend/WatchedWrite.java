package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.PendingWrite;

/**
 * A write whose back end wants to know whether the caller closes its stream even after a failure, as the test store's
 * does.
 */
public interface WatchedWrite extends PendingWrite {
    /**
     * Discards the content after a failure, and is called again at each further one. {@link #close()} follows if the
     * caller closes.
     */
    void failed();
}
