package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.List;

/** A session's files while they are kept in a scratch folder, where other code can open them. */
public interface OnDisk extends StorageBackend {

    /** The same files for another session. Only a file that a bean holds open stays shared. */
    OnDisk fork() throws IOException;

    /** Gives these files the store's main folder, from their next use on. */
    void makeCurrent() throws IOException;

    /** Puts the files into their folder now, for code that watches it or holds a file open. */
    void checkOut() throws IOException;

    /** Gives each file that a bean appends to its start-up content back. */
    void rewindHeldFiles() throws IOException;

    /** What is at a path now, or also below it. */
    FileChange save(StorePath path, boolean withAllBelow) throws IOException;

    void apply(List<FileChange> changes) throws IOException;

    OpenFiles openFiles();

    /** The files are needed no longer. A late call goes to the main folder. */
    void discard();

    /** The folders of one store. */
    interface Space {

        /** The changes supply what other files cannot hold, such as empty folders. */
        OnDisk copyOf(StorageBackend files, List<FileChange> changes) throws IOException;

        /** Removes the folders. */
        void clear();
    }
}
