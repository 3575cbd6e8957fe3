/**
 * Keeps plain files in a folder. Each write is collected in a hidden staging file, and published by a rename.
 *
 * <p>{@code internal.write} explains how a write is committed, and {@code internal.lock} which lock protects what.
 */
@NullMarked
package io.github.resourcestore.backend.disk;

import org.jspecify.annotations.NullMarked;
