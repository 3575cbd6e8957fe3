/**
 * Finds out by trial which conditions a server enforces, and decides what happens where it does not. The documentation
 * of the {@code write} package shows how a write uses the findings.
 */
@NullMarked
package io.github.resourcestore.s3.internal.capability;

import org.jspecify.annotations.NullMarked;
