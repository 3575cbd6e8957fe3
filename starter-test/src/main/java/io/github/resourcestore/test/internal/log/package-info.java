/**
 * Keeps a test's operations in order and its files' versions, and checks them against what the test expects. It is not
 * API, and may change in any release.
 */
@NullMarked
package io.github.resourcestore.test.internal.log;

import org.jspecify.annotations.NullMarked;
