package io.github.resourcestore.backend.memory;

import io.github.resourcestore.ResourceInfo;

/** One version of a file. */
record MemoryFile(ResourceInfo info, Content content) {

    String path() {
        return info.path();
    }
}
