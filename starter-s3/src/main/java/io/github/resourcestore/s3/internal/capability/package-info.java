/** Finds out by trial which conditions a server enforces, and decides what happens where it does not. */
@NullMarked
package io.github.resourcestore.s3.internal.capability;

import org.jspecify.annotations.NullMarked;
