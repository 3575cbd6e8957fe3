package io.github.resourcestore.internal.download;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.internal.DownloadScope;
import io.github.resourcestore.internal.download.DownloadPlan.Part;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The version of a file that a response's headers describe. */
public record FileVersion(ResourceStore store, ResourceInfo file) {

    /**
     * Opens this version of the file.
     *
     * @param part the range to open, or null for the whole file
     * @return empty if the file has another version by now
     * @throws ResourceNotFoundException if the file is gone
     */
    public Optional<InputStream> open(@Nullable Part part) {
        return DownloadScope.run(() -> {
            InputStream in = part == null
                    ? store.newInputStream(file.path())
                    : store.newInputStream(file.path(), part.start(), part.length());
            boolean unchanged = false;
            try {
                unchanged = store.stat(file.path())
                        .filter(now -> now.version().equals(file.version()))
                        .isPresent();
            } finally {
                if (!unchanged) {
                    close(in);
                }
            }
            return unchanged ? Optional.of(in) : Optional.empty();
        });
    }

    private static void close(InputStream in) {
        try {
            in.close();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
