package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Storage that takes no changes. */
abstract class ReadOnlyBackend implements StorageBackend {

    @Override
    public boolean isReadOnly() {
        return true;
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    /**
     * Returns no metadata: a jar has none, and a folder on the class path must act like the jar that is built from it.
     */
    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        if (stat(path).isEmpty()) {
            throw new NoSuchFileException(path.toString());
        }
        return Map.of();
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        throw new IOException("the store is read-only");
    }

    @Override
    public void delete(StorePath path) throws IOException {
        throw new IOException("the store is read-only");
    }

    /** Drops duplicates, keeping the first, and sorts. */
    static Iterator<ResourceInfo> inListingOrder(List<ResourceInfo> entries) {
        Map<String, ResourceInfo> sorted = new TreeMap<>(StorePath.LISTING_ORDER);
        entries.forEach(entry -> sorted.putIfAbsent(entry.path() + (entry.isDirectory() ? "/" : ""), entry));
        return sorted.values().iterator();
    }
}
