/** Tells two contents or trees apart. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.compare;

import org.jspecify.annotations.NullMarked;
