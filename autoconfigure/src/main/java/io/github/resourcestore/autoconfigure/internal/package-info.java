/** What the auto-configuration shares with the other starters. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.autoconfigure.internal;

import org.jspecify.annotations.NullMarked;
