package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import org.jspecify.annotations.Nullable;

/** A change that was made in one session and is repeated in others, such as that of a lazy bean as it starts. */
public interface FileChange {

    void applyTo(StorageBackend files) throws IOException;

    /**
     * Applies the change, unless a class has set up a file where the change needs a directory, or the reverse. The
     * class's set-up then wins.
     */
    default void applyIfPossible(StorageBackend files) throws IOException {
        try {
            applyTo(files);
        } catch (FileAlreadyExistsException ex) {
            // The class's set-up wins.
        }
    }

    /**
     * A change to files in memory.
     *
     * @param content null for a deletion
     */
    record InMemory(
            StorePath path, boolean withAllBelow, @Nullable FileCopy content) implements FileChange {

        @Override
        public void applyTo(StorageBackend files) throws IOException {
            if (content != null) {
                content.writeTo(files, path);
            } else if (withAllBelow) {
                files.deleteAll(path);
            } else {
                files.delete(path);
            }
        }
    }
}
