package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.List;

/** A session's files while they are kept in a scratch folder, where other code can open them. */
public interface OnDisk extends StorageBackend {

    /** Returns a copy of these files for another session. Only a file that a bean holds open stays shared. */
    OnDisk fork() throws IOException;

    /** Makes these the files that the store's main scratch folder holds, from their next use on. */
    void makeCurrent() throws IOException;

    /** Puts the files into their folder now, for code that watches it or holds a file open. */
    void checkOut() throws IOException;

    /** Resets each file that a bean holds open for appending to the content that it had after start-up. */
    void rewindHeldFiles() throws IOException;

    /** Captures what is at a path now, and if asked all below it, as a change that other sessions can apply. */
    FileChange save(StorePath path, boolean withAllBelow) throws IOException;

    void apply(List<FileChange> changes) throws IOException;

    OpenFiles openFiles();

    /** Releases the files. A call that still arrives afterwards goes to the store's main scratch folder. */
    void discard();

    /** The scratch folders of one store. */
    interface Space {

        /**
         * Copies files into this space.
         *
         * @param changes supply what the source cannot hold, such as empty folders
         */
        OnDisk copyOf(StorageBackend files, List<FileChange> changes) throws IOException;

        /** Removes the folders. */
        void clear();
    }
}
