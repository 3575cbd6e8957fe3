/**
 * Turns {@code resource-store.*} properties into store beans, with metrics and health where the application has them.
 */
@NullMarked
package io.github.resourcestore.autoconfigure;

import org.jspecify.annotations.NullMarked;
