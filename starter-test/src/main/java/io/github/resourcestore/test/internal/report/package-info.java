/** Explains a missing file, and reports what a test has left behind. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.report;

import org.jspecify.annotations.NullMarked;
