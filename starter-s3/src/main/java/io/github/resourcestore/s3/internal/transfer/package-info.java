/** Moves the parts of a large object on several threads. */
@NullMarked
package io.github.resourcestore.s3.internal.transfer;

import org.jspecify.annotations.NullMarked;
