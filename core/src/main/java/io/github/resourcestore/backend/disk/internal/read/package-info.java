/** Opens, describes and lists files. Except for a listing, nothing here shows part of a running append. */
@NullMarked
package io.github.resourcestore.backend.disk.internal.read;

import org.jspecify.annotations.NullMarked;
