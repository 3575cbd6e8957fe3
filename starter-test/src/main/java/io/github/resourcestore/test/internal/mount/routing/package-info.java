/** Decides where a path leads, and whether it may be changed. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.mount.routing;

import org.jspecify.annotations.NullMarked;
