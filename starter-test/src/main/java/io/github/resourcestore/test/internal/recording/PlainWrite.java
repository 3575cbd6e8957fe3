package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.log.History;
import java.io.IOException;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps what the plain API writes between an open and a close, for the history. */
public final class PlainWrite {

    private final HistoryBackend recorder;

    private final @Nullable ResourceInfo before;
    private final ChunkBuffer chunks;
    private long size;
    private boolean inOrder;

    /** Before is the content that the write goes on from, if any. */
    public PlainWrite(HistoryBackend recorder, History history, @Nullable ResourceInfo before, boolean appending) {
        this.recorder = recorder;
        this.chunks = new ChunkBuffer(history);
        this.before = before;
        this.size = before == null ? 0 : before.size();
        this.inOrder = before == null || appending;
    }

    public void add(long length, LongFunction<byte[]> content) {
        size += length;
        chunks.add(length, () -> content.apply(length));
    }

    public void giveUpOrder() {
        inOrder = false;
    }

    /**
     * Adds the version, under the path that the file has by now.
     *
     * @param undisturbed whether nothing else can have changed the file since it was opened, which spares a look at it
     */
    public StorePath finish(StorePath path, boolean undisturbed) throws IOException {
        if (undisturbed && inOrder && before == null) {
            recorder.recordWhole(path, chunks.commit());
        } else {
            recorder.recordPlain(path, before, inOrder ? size : -1, chunks.commit());
        }
        return path;
    }

    public void close() {
        chunks.release();
    }
}
