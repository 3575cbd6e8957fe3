/**
 * Installs hooks in the JDK's file classes, and through them mounts and guards. It is not API, and may change in any
 * release.
 *
 * <p>A <em>mount</em> serves a folder, its <em>mount point</em>, from a directory of a test store. A <em>guard</em>
 * ({@code forbidRealWrites}) refuses changes to real files. Each is an {@code Interception}. The <em>plain API</em> is
 * the JDK's file API, as opposed to the store's own methods. A <em>session</em> is the files, log and rules of one
 * test, class set-up or context start-up. A <em>tidy</em> path is absolute, and has no {@code .} or {@code ..} segment.
 *
 * <h2>Installing the hooks</h2>
 *
 * <p>{@link MountInstaller} makes mounts and guards. The first in a JVM creates the {@link MountRuntime}, in these
 * steps:
 *
 * <ol>
 *   <li><b>Load</b> the classes that every hooked call needs. Loading a class reads files, so a hook that had to load
 *       one would re-enter itself.
 *   <li><b>Weave.</b> {@code JdkHooks} gets hold of an agent, and puts {@code Dispatcher} on the boot class path.
 *       {@code Weaver} writes an {@code invokedynamic} instruction at each of the {@code HookPoints}. An <em>entry
 *       hook</em> stands at the start of a method, and a <em>call-site hook</em> replaces a call. Both stay for the
 *       JVM's life.
 *   <li><b>Check.</b> {@link SelfCheck} tries a mount out, so that an unsupported JDK fails at once.
 * </ol>
 *
 * <h2>From {@code Files.writeString} to the log</h2>
 *
 * <ol>
 *   <li><b>Catch.</b> The JDK asks its file system provider for a channel. The hook there hands an {@code Invocation}
 *       to {@link MountRuntime}, which picks the adapter for the hook's family, here {@code ProviderAdapter}.
 *   <li><b>Route.</b> {@code PathRouter} finds the mount that serves the path for this thread, and returns a
 *       {@code RoutedPath} into the store's scratch folder. A call that no mount serves goes on to the real disk,
 *       unless it is a change that {@code GuardRegistry} refuses.
 *   <li><b>Open.</b> {@code OpenFileTable} starts a {@code WRITE} operation, which fires the faults that are due at its
 *       start, and lets the JDK open the scratch file. That call meets the hook again, and passes, because its path is
 *       now a scratch path. The table keeps an {@code OpenHandle} under the file descriptor.
 *   <li><b>Write.</b> The channel's hook finds the handle by the descriptor. The handle lets the JDK write up to the
 *       next fault, counts the bytes and enforces the store's capacity.
 *   <li><b>Close.</b> The hook in {@code FileDescriptor.close} tells the handle, which fires the faults at the commit,
 *       logs the {@code WRITE} and adds a version to the history.
 * </ol>
 *
 * <p>Calls that open no file, such as a delete or a move, go through {@code PlainOperations} instead of steps 3 to 5.
 * {@code ErrorTranslator} rewords a failure as the JDK would have given it for the caller's path.
 *
 * <h2>Who gets a mount</h2>
 *
 * <p>While its test or class runs, a mount is <em>in force</em>: {@code MountRegistry} lists it, and it applies to
 * every thread. Tests whose mount points overlap take turns. At other times, a mount applies only to the threads that
 * {@code ThreadScope} ties to it: it is <em>bound</em> to a thread that is working for its test, class or context, and
 * <em>inherited</em> by a thread that began under it. Where several mounts cover a path, {@code VisibleMounts} ranks
 * them. The store's {@code SessionLifecycle} then decides which session the call goes to.
 *
 * <p>Until a class's context has started, {@link ProvisionalMounts} stand in for the context's mounts. Some files under
 * a mount point never go to the store: see {@code ExemptFolders}, {@code ContextLoading} and {@code ApplicationLog}.
 *
 * <h2>The scratch folders</h2>
 *
 * <p>A mounted store keeps its files in a real, private folder, so that locks, memory maps, links and errors are the
 * operating system's own. The store's own methods reach the same files through {@code ScratchBackend}. All such folders
 * lie in the JVM's {@code ScratchRoot}, in the temporary folder.
 *
 * <p>Each store has one <em>main</em> folder for its life ({@code StoreFolders}), because beans watch it and hold its
 * files open. Sessions take turns in it. The files of the others wait as a {@code FolderSnapshot}, or get a
 * <em>side</em> folder if they are needed out of turn. At a change of turn, {@code FolderReset} rewrites only what
 * differs, and keeps each {@code HeldFile} that a bean has open for writing.
 *
 * <h2>The end of a mount</h2>
 *
 * <ol>
 *   <li><b>Out of force.</b> When its test or class ends, the mount leaves the registry. A context's mount goes on
 *       serving that context's threads, and is put in force again for the next class that uses the context.
 *   <li><b>Retired.</b> When the session that made the mount ends, the mount lets go of the store for good. A thread
 *       that inherited it then reads the real folder, but its changes there are refused, with one warning.
 *   <li><b>Removed.</b> The scratch folders belong to the store, and go when {@code StoreFolders} is cleared. A
 *       shutdown hook removes the {@code ScratchRoot}, after it has given Spring time to close the contexts.
 * </ol>
 */
@NullMarked
package io.github.resourcestore.test.internal.mount;

import org.jspecify.annotations.NullMarked;
