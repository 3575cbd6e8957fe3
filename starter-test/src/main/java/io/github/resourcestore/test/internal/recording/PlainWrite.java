package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.log.History;
import java.io.IOException;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Collects, for the history, what is written to a file on a mount between its opening and its close. */
public final class PlainWrite {

    private final HistoryBackend recorder;

    private final @Nullable ResourceInfo before;
    private final ChunkBuffer chunks;
    private long size;
    private boolean inOrder;

    /**
     * Starts collecting for a file that has just been opened.
     *
     * @param before the file when it was opened; null if it was new or truncated
     */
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

    /** Notes that the content will not be the chunks one after another, so that the file must be read back. */
    public void giveUpOrder() {
        inOrder = false;
    }

    /**
     * Adds the version to the history.
     *
     * @param path the file's present path, which a rename may have changed since it was opened
     * @param undisturbed whether nothing else can have changed the file since it was opened, which saves a {@code stat}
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
