/**
 * Swaps the store beans of a Spring test, and drives their life cycle around each context, class and test. The
 * {@code lifecycle} package tells that life cycle. It is not API, and may change in any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.spring;

import org.jspecify.annotations.NullMarked;
