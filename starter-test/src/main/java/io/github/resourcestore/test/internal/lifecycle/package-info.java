/**
 * Decides which session a store's calls go to, from a context's start through each class to each test. It is not API,
 * and may change in any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
