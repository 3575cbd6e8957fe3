/** Signed links that the application serves itself. This package is not API. */
@NullMarked
package io.github.resourcestore.internal.link;

import org.jspecify.annotations.NullMarked;
