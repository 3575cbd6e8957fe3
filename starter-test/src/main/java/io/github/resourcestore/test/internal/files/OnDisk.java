package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import java.io.IOException;
import java.time.InstantSource;

/** A session's files while they are in a folder of its own, where other code can open them. */
public interface OnDisk extends StorageBackend {

    /** An independent copy, except for files that a bean holds open. */
    OnDisk fork() throws IOException;

    /** Cuts each file that a bean appends to back to its length at start-up. */
    void rewindHeldFiles() throws IOException;

    void remove();

    /** Makes one from other files. */
    @FunctionalInterface
    interface Factory {
        OnDisk copyOf(StorageBackend files, InstantSource clock) throws IOException;
    }
}
