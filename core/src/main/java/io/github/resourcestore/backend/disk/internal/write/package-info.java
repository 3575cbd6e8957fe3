/**
 * Writes, copies, moves and deletes files.
 *
 * <h2>How a write is committed</h2>
 *
 * <ol>
 *   <li><b>Stage</b>, without a lock. {@link DiskWriter} checks the path and the conditions once, so that a doomed
 *       write fails early. The content, a {@link Draft}, goes into a staging file that has the target's permissions and
 *       metadata ({@link Stager}), and is synced.
 *   <li><b>Check</b>, under the root lock, once nobody else has leased the target; a large append has a lease in its
 *       place. {@link TargetCheck} looks at the target anew and tests {@code CREATE_NEW} or {@code ifVersion}. This is
 *       the check that counts: no store can change the target before the next step.
 *   <li><b>Publish</b>, under the same lock. {@link Replacer} gives the staging file a time that makes a new version,
 *       and renames it. Where the name must be free, it makes a hard link instead, which fails if a program that takes
 *       no lock was first. For an append to an existing file, {@link Appender} copies the content to the file's end,
 *       under a lease if it is large.
 *   <li><b>Sync</b> the directory, or the appended file, after the lock, so that writers wait for the device side by
 *       side.
 * </ol>
 *
 * <p>Threads that add files to one directory at the same time take steps 2 to 4 as one of the {@link CommitGroups}.
 *
 * <p>If the target's permissions have changed since step 1, or the staging file was removed, step 3 stages the content
 * again. A small write that waits for no device leaves all of step 1 to that. If another program changes the name
 * during step 3, it goes back to 2.
 */
@NullMarked
package io.github.resourcestore.backend.disk.internal.write;

import org.jspecify.annotations.NullMarked;
