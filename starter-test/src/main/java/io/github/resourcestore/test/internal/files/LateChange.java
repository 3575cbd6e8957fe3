package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A change that a lazy bean made while it started, to be repeated for the tests that will not see it start.
 *
 * @param content null for a deletion
 */
public record LateChange(
        StorePath path, boolean directory, @Nullable FileCopy content) {
    public static LateChange of(StorageBackend files, StorePath path, boolean directory) throws IOException {
        return new LateChange(
                path, directory, directory ? null : FileCopy.of(files, path).orElse(null));
    }

    public void applyTo(StorageBackend files) {
        try {
            if (content != null) {
                content.writeTo(files, path);
            } else if (directory) {
                files.deleteAll(path);
            } else {
                files.delete(path);
            }
        } catch (IOException ex) {
            // This class has set up a file where the bean needs a directory, or the reverse. Its set-up wins.
        }
    }
}
