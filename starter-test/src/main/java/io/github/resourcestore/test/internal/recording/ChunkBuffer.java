package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.test.internal.log.History;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the chunks of one write in progress, for as long as the history has room for them. */
final class ChunkBuffer {

    private final History history;
    /** Null once a chunk did not fit, or the buffer was released. */
    private @Nullable List<byte[]> chunks = new ArrayList<>();

    private long reserved;

    ChunkBuffer(History history) {
        this.history = history;
    }

    /** Adds a chunk if the history has room; {@code content} is called only then. Otherwise drops all chunks. */
    void add(long length, Supplier<byte[]> content) {
        long cost = length + History.OVERHEAD;
        if (chunks != null && history.reserve(cost)) {
            reserved += cost;
            chunks.add(content.get());
        } else {
            release();
        }
    }

    /** Returns the chunks, or null if they did not fit. The room reserved for them stays taken, now by the history. */
    @Nullable
    List<byte[]> commit() {
        reserved = 0;
        return chunks;
    }

    /** Gives back the room of chunks that were not committed. */
    void release() {
        history.release(reserved);
        reserved = 0;
        chunks = null;
    }
}
