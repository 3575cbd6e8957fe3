/** Resolves {@code store:} locations and patterns, and explains them where they cannot work. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.protocol;

import org.jspecify.annotations.NullMarked;
