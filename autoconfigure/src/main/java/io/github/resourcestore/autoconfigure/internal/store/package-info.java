/** Builds the store beans from their properties. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.store;

import org.jspecify.annotations.NullMarked;
