package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.backend.WatchedWrite;
import java.io.IOException;

/** A streamed write that enters its transaction's journal when it is committed. */
final class JournaledWrite implements WatchedWrite {
    private final Journal journal;
    private final StoredPath file;
    private final WriteMode mode;
    private final PendingWrite write;
    private long length;

    private JournaledWrite(Journal journal, StoredPath file, WriteMode mode, PendingWrite write) {
        this.journal = journal;
        this.file = file;
        this.mode = mode;
        this.write = write;
    }

    static JournaledWrite begin(Journal journal, StoredPath file, WriteMode mode) throws IOException {
        JournaledWrite begun =
                new JournaledWrite(journal, file, mode, file.backend().begin(file.path(), mode));
        journal.opened(begun, file);
        return begun;
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        write.write(bytes, offset, count);
        length += count;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        return journal.write(file, mode, length, write::commit);
    }

    @Override
    public void failed() {
        journal.closed(this);
        if (write instanceof WatchedWrite watched) {
            watched.failed();
        } else {
            write.close();
        }
    }

    @Override
    public void close() {
        journal.closed(this);
        write.close();
    }
}
