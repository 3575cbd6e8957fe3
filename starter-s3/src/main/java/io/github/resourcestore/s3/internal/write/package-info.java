/**
 * Writes, copies, moves and deletes objects.
 *
 * <h2>How a conditional write is committed</h2>
 *
 * <p>{@code CREATE_NEW} is sent as {@code If-None-Match: *}, and {@code ifVersion} as {@code If-Match} with the
 * object's ETag. AWS enforces both. Many other servers accept these headers and ignore them, so the store first tests
 * the server in a <i>trial</i>. A <i>look</i> is the weaker substitute: a HEAD request, on whose reply the store tests
 * the condition itself. Another process can write between a look and the write that follows.
 *
 * <ol>
 *   <li><b>Require</b> support, before any content is sent. {@link ObjectWriter} turns the write's options into a
 *       {@code WriteCondition}, and asks {@code ServerCapabilities} whether the server enforces it. Except on AWS, the
 *       first such question runs the trial: a {@code TrialObject} is written with right and wrong conditions, and
 *       deleted. PutObject and CompleteMultipartUpload are tried separately, and the findings are kept. If the server
 *       ignores the condition, the write is refused, unless {@code best-effort-conditions} is true. A stream also takes
 *       a look when it is opened, so that a doomed write fails early.
 *   <li><b>Send</b> the content. A conditional stream's content waits in a {@link SpooledWrite} until the commit,
 *       because it may have to be sent twice. Content larger than one part goes up in parts, which are not yet visible.
 *       If the server enforces the condition only on PutObject, up to 5 GiB go in that one request instead.
 *   <li><b>Commit</b>. {@link Committer} sends the request that makes the object visible, PutObject or
 *       CompleteMultipartUpload, in one of the three ways below. This is the check that counts. A failed condition
 *       becomes a {@code FileAlreadyExistsException}.
 *   <li><b>Retry</b>, by {@code RetryPolicy} and not by the SDK. A transient failure repeats the request, and a 409,
 *       S3's reply to a race, repeats the whole write. If an attempt may have taken effect and no later attempt
 *       succeeds, the write fails with "may or may not have taken effect" and never as a conflict: the request may have
 *       conflicted with its own first attempt.
 * </ol>
 *
 * <h2>Who checks the condition in step 3</h2>
 *
 * <ul>
 *   <li><b>The server enforces it.</b> The request carries the header, and no lock is taken. Ceph wants the ETag
 *       without quotes and compares it too loosely, so there a look comes first.
 *   <li><b>The server ignores it.</b> The store takes a look and then writes without the header, both under its own
 *       lock for the path. That protects only against the other conditional writes and appends of this store.
 *   <li><b>No trial was possible</b>, because it was refused or its object could not be deleted. Under the same lock,
 *       the store takes a look, if it may read, and sends the header as well. An ETag that the look found current, but
 *       the server rejects, is sent again without quotes. If the server accepts the header in no form, the write is
 *       refused or goes without it, as for a server that ignores it. With {@code best-effort-conditions=false}, a write
 *       without a trial is refused.
 * </ul>
 *
 * <p>Ceph ignores conditions in a versioned bucket. So when a reply shows that versioning has been turned on, the
 * findings are dropped and the trial is run again. If the condition of the write that got this reply turns out not to
 * have been checked, the write has taken effect, but is reported like any other unenforced condition: by default, with
 * an exception if the caller gave the condition.
 *
 * <h2>Appends and moves</h2>
 *
 * <p>S3 has no append and no rename. An append reads the object and rewrites it on the condition that it is unchanged,
 * or still missing. It starts again if another writer was first, unless the caller gave a condition. A move
 * ({@link ObjectMover}) is a copy and a conditional delete. Where the server does not enforce these conditions, which
 * the caller did not ask for, the store by default goes on after a look and warns once.
 */
@NullMarked
package io.github.resourcestore.s3.internal.write;

import org.jspecify.annotations.NullMarked;
