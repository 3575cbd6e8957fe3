/**
 * Creates the directories that files need, and removes the directories and staging files that nothing needs any more.
 */
@NullMarked
package io.github.resourcestore.backend.disk.internal.directory;

import org.jspecify.annotations.NullMarked;
