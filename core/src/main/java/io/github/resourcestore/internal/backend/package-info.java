/** What the starters' own back ends have in common. */
@NullMarked
package io.github.resourcestore.internal.backend;

import org.jspecify.annotations.NullMarked;
