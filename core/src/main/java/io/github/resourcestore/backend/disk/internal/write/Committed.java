package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.internal.IoRunnable;

/** A change that readers can see, and the wait for the device, which comes after the lock. */
record Committed(ResourceInfo info, IoRunnable makeDurable) {}
