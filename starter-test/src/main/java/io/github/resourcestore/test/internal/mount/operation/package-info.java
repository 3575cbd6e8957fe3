/**
 * Turns calls of the plain file API into a store's logged and faulted operations. It is not API, and may change in any
 * release.
 */
@NullMarked
package io.github.resourcestore.test.internal.mount.operation;

import org.jspecify.annotations.NullMarked;
