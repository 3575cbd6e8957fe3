package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The file whose content a copy or a move writes.
 *
 * @param protection null on a file system without modes
 */
record Origin(DiskSource source, @Nullable Protection protection, boolean moving) implements Closeable {

    private static final int ATTEMPTS = 100;

    /** The permissions are those of the file that was opened, even if its name is given to another meanwhile. */
    static Origin open(Folder folder, StorePath path, boolean moving) throws IOException {
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            DiskSource source = DiskSource.open(folder, path);
            boolean kept = false;
            try {
                Path file = source.entry().file();
                Protection protection = folder.platform().hasUnixAttributes() ? Protection.of(file) : null;
                kept = source.entry().hasKeyOf(Locator.attributes(file));
                if (kept) {
                    return new Origin(source, protection, moving);
                }
            } catch (NoSuchFileException ex) {
                // The next attempt says whether it is gone for good.
            } finally {
                if (!kept) {
                    source.close();
                }
            }
        }
        throw new IOException("the source was replaced during each of " + ATTEMPTS + " attempts to open it");
    }

    Path file() {
        return source.entry().file();
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
