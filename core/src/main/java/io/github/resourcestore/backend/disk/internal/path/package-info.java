/** Finds out what a store's path is on disk: a file, a directory, a link or nothing. */
@NullMarked
package io.github.resourcestore.backend.disk.internal.path;

import org.jspecify.annotations.NullMarked;
