/**
 * Keeps the threads and processes that share a root out of each other's way.
 *
 * <h2>What protects what</h2>
 *
 * <ul>
 *   <li>The <b>root lock</b> ({@link RootLock}) protects all names below the root. It is held to check a path and then
 *       rename, delete or append a little, but never while a caller produces content.
 *   <li>A <b>lease</b> ({@link FileLeases}) protects one or two files during a copy of more than a megabyte, in place
 *       of the root lock. It is taken, checked and given up under the root lock. It does not keep a free name free.
 *   <li>The <b>lock on a staging file</b> protects only that file, from the clean-up of other processes. Nobody waits
 *       for it.
 * </ul>
 *
 * <p>Readers take nothing, since a rename replaces a file in one step. Only while the {@link LeaseFile} shows that an
 * append may be half done do they take the root lock, for as long as they need to read a size.
 *
 * <h2>The root lock, in the order in which it is taken</h2>
 *
 * <ol>
 *   <li>{@code JvmLockState.threads}, a Java lock, admits one thread of this JVM. It is what makes the root lock
 *       reentrant.
 *   <li>{@code JvmLockState.monitor} allows the lock file to be opened. POSIX drops all of a process's locks on a file
 *       when any of its channels to that file is closed, so even other copies of this library in the JVM must be kept
 *       out. While a lease exists, a thread of its own holds this monitor and keeps one channel open for all.
 *   <li>Byte 0 of the {@link LockFile} admits one process. A lease locks one other byte, to show that its holder lives.
 *       Release 0.1.0 locks the whole file, and so waits for both.
 *   <li>The {@link HolderLink} names that process, in case unrelated code in its JVM closes the lock file.
 * </ol>
 *
 * <p>Whoever finds 3 or 4 taken, or a file leased, gives up all four and tries again after a pause. So nobody waits for
 * another process or for a lease while holding the root lock, and such a wait can be interrupted. (Only a lease of
 * another copy of this library in the JVM is waited for at 2.) A thread has one lease at most, for all its files at
 * once, so two cannot wait for each other.
 *
 * <p>The names and contents of these files are shared with processes on earlier releases, and must not change.
 */
@NullMarked
package io.github.resourcestore.backend.disk.internal.lock;

import org.jspecify.annotations.NullMarked;
