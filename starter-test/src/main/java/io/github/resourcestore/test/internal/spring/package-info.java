/**
 * Swaps the store beans of a Spring test, and runs their life cycle around each test. It is not API, and may change in
 * any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.spring;

import org.jspecify.annotations.NullMarked;
