package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One path in one storage. The scoped views of a store share their back end. */
record StoredPath(StorageBackend backend, StorePath path) {

    @Nullable
    ResourceInfo look() throws IOException {
        return backend.stat(path).orElse(null);
    }

    boolean hasVersion(String version) throws IOException {
        ResourceInfo now = look();
        return now != null && now.version().equals(version);
    }

    @Override
    public String toString() {
        return "'" + path + "' in store [" + backend.location() + "]";
    }
}
