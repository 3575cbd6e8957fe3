/** The interface that a kind of storage implements, and the values that it exchanges with the store. */
@NullMarked
package io.github.resourcestore.backend;

import org.jspecify.annotations.NullMarked;
