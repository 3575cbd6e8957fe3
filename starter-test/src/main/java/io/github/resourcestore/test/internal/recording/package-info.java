/**
 * The decorators that log each operation, inject its faults and keep its history. It is not API, and may change in any
 * release.
 */
@NullMarked
package io.github.resourcestore.test.internal.recording;

import org.jspecify.annotations.NullMarked;
