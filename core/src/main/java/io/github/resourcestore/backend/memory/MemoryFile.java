package io.github.resourcestore.backend.memory;

import io.github.resourcestore.ResourceInfo;

/** One version of a file. */
record MemoryFile(ResourceInfo info, Content content, boolean sortsNaturally) {

    MemoryFile(ResourceInfo info, Content content) {
        this(info, content, isBelowSurrogates(info.path()));
    }

    /** Against such a path, the JDK's much faster comparison gives the listing order. */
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
