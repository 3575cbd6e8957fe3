/** Plans, runs and reports the cases of a fault sweep. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.sweep;

import org.jspecify.annotations.NullMarked;
