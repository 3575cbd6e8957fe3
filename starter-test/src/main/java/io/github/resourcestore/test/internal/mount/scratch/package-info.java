/** The private folders that hold a mounted store's files. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.mount.scratch;

import org.jspecify.annotations.NullMarked;
