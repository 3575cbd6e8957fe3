/**
 * Compares text, bytes, JSON and folder trees, and describes how they differ. It is not API, and may change in any
 * release.
 */
@NullMarked
package io.github.resourcestore.test.internal.compare;

import org.jspecify.annotations.NullMarked;
