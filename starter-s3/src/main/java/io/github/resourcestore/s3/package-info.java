/** Keeps files as plain objects in an S3 bucket. */
@NullMarked
package io.github.resourcestore.s3;

import org.jspecify.annotations.NullMarked;
