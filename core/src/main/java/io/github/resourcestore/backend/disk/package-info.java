/** Keeps plain files in a folder, staging each write beside its target and publishing it with a rename. */
@NullMarked
package io.github.resourcestore.backend.disk;

import org.jspecify.annotations.NullMarked;
