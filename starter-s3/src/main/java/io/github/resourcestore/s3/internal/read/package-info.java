/** Reads and lists objects. */
@NullMarked
package io.github.resourcestore.s3.internal.read;

import org.jspecify.annotations.NullMarked;
