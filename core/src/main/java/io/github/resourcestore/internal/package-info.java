/** What the modules of this project share. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.internal;

import org.jspecify.annotations.NullMarked;
