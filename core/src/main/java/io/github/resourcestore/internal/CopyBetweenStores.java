package io.github.resourcestore.internal;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes an open file of one store into another, with its metadata. */
public final class CopyBetweenStores {
    private CopyBetweenStores() {}

    /**
     * Writes the content to the target store. The content is closed before the commit, since Windows cannot replace a
     * file that is open.
     *
     * @param metadata supplies the source's metadata; not called for an append to an existing file, which keeps its own
     */
    public static ResourceInfo run(
            String path,
            InputStream content,
            Supplier<ResourceMetadata> metadata,
            ResourceStore target,
            String targetPath,
            WriteOption... options) {
        try (content) {
            boolean keepsItsOwn = List.of(options).contains(WriteOption.APPEND) && target.exists(targetPath);
            Stream<WriteOption> kept = keepsItsOwn ? Stream.empty() : optionsOf(path, metadata.get());
            return target.writeFrom(
                    targetPath,
                    () -> content,
                    Stream.concat(kept, Stream.of(options)).toArray(WriteOption[]::new));
        } catch (IOException ex) {
            throw new ResourceStoreException(String.valueOf(ex.getMessage()), ex);
        }
    }

    private static Stream<WriteOption> optionsOf(String path, ResourceMetadata metadata) {
        try {
            return Stream.of(metadata.toOptions());
        } catch (IllegalArgumentException ex) {
            throw new ResourceStoreException(
                    "Cannot copy '" + path + "' with the metadata that another tool gave it. " + ex.getMessage()
                            + ". To copy the content alone, call otherStore.writeFrom(otherPath, store.resource(path))",
                    ex);
        }
    }
}
