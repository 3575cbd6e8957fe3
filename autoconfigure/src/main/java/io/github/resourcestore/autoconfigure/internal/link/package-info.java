/** The endpoint that serves signed links. This package is not API. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.link;

import org.jspecify.annotations.NullMarked;
