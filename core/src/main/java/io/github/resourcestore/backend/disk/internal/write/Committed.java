package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.internal.IoRunnable;

/**
 * A change that readers can already see.
 *
 * @param makeDurable syncs the change to the device; run it after releasing the lock
 */
record Committed(ResourceInfo info, IoRunnable makeDurable) {}
