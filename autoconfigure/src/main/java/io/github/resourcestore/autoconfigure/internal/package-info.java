/** Reports a mistake in a store's configuration. Nothing in or below this package is API. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal;

import org.jspecify.annotations.NullMarked;
