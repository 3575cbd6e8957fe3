package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import java.io.IOException;

/** A change that readers can see, and the wait for the device, which comes after the lock so that writers overlap. */
record Committed(ResourceInfo info, Step makeDurable) {

    @FunctionalInterface
    interface Step {
        void run() throws IOException;
    }
}
