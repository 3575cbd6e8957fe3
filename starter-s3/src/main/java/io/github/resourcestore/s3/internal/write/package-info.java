/**
 * Writes, copies, moves and deletes objects.
 *
 * <p>{@link ObjectWriter} turns a write's options into a condition, and refuses one that the server is known to ignore.
 * The content goes up in one request or in parts. {@link Committer} sends the last request, which makes the object
 * visible, with the condition as a header. The server decides; only where it may not is a look taken under a lock of
 * this store. S3 has no append and no rename, so an append rewrites the object on the condition that it is unchanged,
 * and a move is a copy and a conditional delete.
 */
@NullMarked
package io.github.resourcestore.s3.internal.write;

import org.jspecify.annotations.NullMarked;
