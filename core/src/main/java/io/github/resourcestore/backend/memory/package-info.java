/** Keeps files in memory, with the same guarantees as on disk. */
@NullMarked
package io.github.resourcestore.backend.memory;

import org.jspecify.annotations.NullMarked;
