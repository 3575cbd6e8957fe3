/** Installs the hooks, and through them mounts and guards. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.mount;

import org.jspecify.annotations.NullMarked;
