/** Signs requests that clients send straight to S3. */
@NullMarked
package io.github.resourcestore.s3.internal.sign;

import org.jspecify.annotations.NullMarked;
