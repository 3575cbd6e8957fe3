package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.test.internal.log.History;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The chunks of one write in progress, for as long as the history has room for them. */
final class ChunkBuffer {

    private final History history;
    private @Nullable List<byte[]> chunks = new ArrayList<>();
    private long reserved;

    ChunkBuffer(History history) {
        this.history = history;
    }

    /** The content is asked for only if there is room. */
    void add(long length, Supplier<byte[]> content) {
        long cost = length + History.OVERHEAD;
        if (chunks != null && history.reserve(cost)) {
            reserved += cost;
            chunks.add(content.get());
        } else {
            release();
        }
    }

    /** Hands the chunks and their room to the history. Null if they did not fit. */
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
