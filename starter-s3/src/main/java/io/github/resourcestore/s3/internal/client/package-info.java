/** One bucket behind one S3 client: its requests, replies, failures and retries. */
@NullMarked
package io.github.resourcestore.s3.internal.client;

import org.jspecify.annotations.NullMarked;
