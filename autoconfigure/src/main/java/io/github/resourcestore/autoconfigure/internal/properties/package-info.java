/** The {@code resource-store.*} properties, and the refusal of misspelt ones. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal.properties;

import org.jspecify.annotations.NullMarked;
