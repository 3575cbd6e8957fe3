/** The one implementation of the store, which works over any back end. */
@NullMarked
package io.github.resourcestore.support;

import org.jspecify.annotations.NullMarked;
