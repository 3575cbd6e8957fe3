package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The file whose content a copy or a move writes.
 *
 * @param protection null on a file system without modes
 * @param metadata its attribute, unparsed, so that a damaged one does not stand in the way of a copy
 */
@SuppressWarnings("ArrayRecordComponent")
record Origin(DiskSource source, @Nullable Protection protection, byte @Nullable [] metadata, boolean moving)
        implements Closeable {

    private static final int ATTEMPTS = 100;

    /** The permissions and metadata are those of the file that was opened, even if its name is given to another meanwhile. */
    static Origin open(Folder folder, StorePath path, boolean moving) throws IOException {
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            DiskSource source = DiskSource.open(folder, path);
            boolean kept = false;
            try {
                Path file = source.entry().file();
                Protection protection = folder.platform().hasUnixAttributes() ? Protection.of(file) : null;
                byte[] metadata = MetadataAttribute.read(file);
                if (folder.claims().mayBeAppending()) {
                    metadata = folder.claims()
                            .betweenAppends(source.entry(), () -> Optional.ofNullable(MetadataAttribute.read(file)))
                            .orElse(null);
                }
                // An inode is reused at once, so the version must match. Only a file that grows all the time is taken
                // by its key.
                BasicFileAttributes now = Locator.attributes(file);
                kept = attempt <= ATTEMPTS / 2
                        ? source.entry().hasVersionOf(now)
                        : source.entry().hasKeyOf(now);
                if (kept) {
                    return new Origin(source, protection, metadata, moving);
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
