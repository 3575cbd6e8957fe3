package io.github.resourcestore.internal;

import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.util.Map;

/**
 * Thrown by a store that keeps no metadata. It has its own type so that callers that can do without metadata can tell
 * it from a failure.
 */
public final class MetadataUnsupportedException extends ResourceStoreException {
    private static final long serialVersionUID = 1L;

    public MetadataUnsupportedException(String message) {
        super(message);
    }

    /** Returns a file's metadata. If the store keeps none, the result has only the type that the extension suggests. */
    public static ResourceMetadata metadataOrNone(ResourceStore store, String path) {
        try {
            return store.metadata(path);
        } catch (MetadataUnsupportedException ex) {
            return ResourceMetadata.of(path, Map.of());
        }
    }
}
