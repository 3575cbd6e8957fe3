package io.github.resourcestore.internal;

import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.util.Map;

/** The refusal of a store that keeps no metadata, which those who can do without it tell from a failure. */
public final class MetadataUnsupportedException extends ResourceStoreException {
    private static final long serialVersionUID = 1L;

    public MetadataUnsupportedException(String message) {
        super(message);
    }

    /** A file's metadata, which is only the type of its extension if the store keeps none. */
    public static ResourceMetadata metadataOrNone(ResourceStore store, String path) {
        try {
            return store.metadata(path);
        } catch (MetadataUnsupportedException ex) {
            return ResourceMetadata.of(path, Map.of());
        }
    }
}
