package io.github.resourcestore.backend.memory;

import io.github.resourcestore.ResourceInfo;
import java.util.Map;

/** One version of a file. */
record MemoryFile(ResourceInfo info, Content content, Map<String, String> metadata, boolean sortsNaturally) {
    MemoryFile(ResourceInfo info, Content content, Map<String, String> metadata) {
        this(info, content, metadata, isBelowSurrogates(info.path()));
    }

    /**
     * Whether all of the path's characters are below the surrogates. Against such a path, the much faster
     * {@code String.compareTo} gives the listing order.
     */
    private static boolean isBelowSurrogates(String path) {
        for (int i = 0; i < path.length(); i++) {
            if (path.charAt(i) >= Character.MIN_SURROGATE) {
                return false;
            }
        }
        return true;
    }

    String path() {
        return info.path();
    }
}
