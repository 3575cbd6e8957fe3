package io.github.resourcestore.test.internal.mount.jdk;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.operation.CopyMode;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.PlainOperations;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.routing.UnusableName;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks on the default file system's provider, which serves {@code Files}, {@code FileChannel.open} and all
 * else that takes a {@code Path}.
 */
public final class ProviderAdapter {

    /** The methods that make, rename or remove the entry at their first path, and so do not follow a final link. */
    private static final Set<String> ON_ENTRIES =
            Set.of("delete", "deleteIfExists", "move", "createDirectory", "createSymbolicLink", "createLink");

    /** The methods that return false instead of throwing. */
    private static final Set<String> QUESTIONS =
            Set.of("exists", "isDirectory", "isRegularFile", "isReadable", "isWritable", "isExecutable");

    private static final FileSystem DEFAULT = FileSystems.getDefault();

    private final PathRouter router;
    private final GuardRegistry guards;
    private final OpenFileTable open;
    private final ChannelAdapter channels;
    private final DirectoryStreamAdapter directories;

    public ProviderAdapter(PathRouter router, GuardRegistry guards, OpenFileTable open, ChannelAdapter channels) {
        this.router = router;
        this.guards = guards;
        this.open = open;
        this.channels = channels;
        this.directories = new DirectoryStreamAdapter(router, guards);
    }

    public Object handle(Invocation call) throws IOException {
        String method = call.method();
        String given = nameOf(call.argument(1));
        String other = call.count() > 2 && !method.equals("createSymbolicLink") ? nameOf(call.argument(2)) : null;
        if (given == null
                || (router.isScratch(given) && (other == null || router.isScratch(other)))
                || PathRouter.isUnrouted()) {
            return call.pass();
        }
        PathUse use = useOfFirst(call);
        RoutedPath first = router.locate(given, use);
        RoutedPath second = other == null ? null : router.locate(other, useOfSecond(method));
        if (first.isRedirected() || (second != null && second.isRedirected())) {
            return route(call, use, first, second);
        }
        check(call, use, first, second);
        return onRealPaths(call, first, second);
    }

    private static @Nullable String nameOf(Object argument) {
        return argument instanceof Path path && path.getFileSystem() == DEFAULT ? path.toString() : null;
    }

    private static PathUse useOfFirst(Invocation call) {
        String method = call.method();
        if (ON_ENTRIES.contains(method)) {
            return PathUse.CHANGE_ENTRY;
        }
        if (method.endsWith("Channel") && call.argument(2) instanceof Set<?> options) {
            return useOfChannel(options);
        }
        return PathUse.of(method.equals("setAttribute"), followsLinks(call) && !method.equals("readSymbolicLink"));
    }

    static PathUse useOfChannel(Set<?> options) {
        return PathUse.of(
                isWriting(options) || options.contains(StandardOpenOption.DELETE_ON_CLOSE),
                !options.contains(NOFOLLOW_LINKS) && !options.contains(StandardOpenOption.CREATE_NEW));
    }

    private static PathUse useOfSecond(String method) {
        return switch (method) {
            case "copy", "move" -> PathUse.CHANGE_ENTRY;
            case "createLink" -> PathUse.READ_ENTRY;
            default -> PathUse.READ;
        };
    }

    /**
     * Returns whether a call lacks {@code NOFOLLOW_LINKS}. Link options are the last argument of each call that has
     * them.
     */
    static boolean followsLinks(Invocation call) {
        return !(call.argument(call.count() - 1) instanceof Object[] options
                && Arrays.asList(options).contains(NOFOLLOW_LINKS));
    }

    /**
     * Runs a call whose paths are all real. It may still return a view or a directory stream that bypasses the hooks,
     * or leave a link behind that routing must know of.
     */
    private Object onRealPaths(Invocation call, RoutedPath first, @Nullable RoutedPath second) throws IOException {
        switch (call.method()) {
            case "getFileAttributeView" -> {
                return guards.forbid(first) ? AttributeViewProxy.wrap(call, first, guards) : call.pass();
            }
            case "newDirectoryStream" -> {
                return router.hasMounts() || guards.areUp() ? directories.openReal(call) : call.pass();
            }
            case "createSymbolicLink", "createLink", "copy", "move" -> {
                Object nothing = PathRouter.unrouted(call::proceed);
                if (second == null || call.method().equals("createLink")) {
                    router.noteLink(first);
                } else {
                    router.noteArrival(first, second);
                }
                return nothing;
            }
            case "readAttributes" -> {
                // The call passes three more hooks on its way, which need not route the path again.
                return PathRouter.unrouted(call::proceed);
            }
            default -> {
                return call.pass();
            }
        }
    }

    /**
     * Refuses a call that a guard forbids, or that would reach the real folder behind a mount. For a call that creates
     * something, it also makes a missing parent that only seems to exist.
     */
    private void check(Invocation call, PathUse use, RoutedPath first, @Nullable RoutedPath second) throws IOException {
        String method = call.method();
        if (method.equals("move") && (router.holdsAMount(first) || (second != null && router.holdsAMount(second)))) {
            throw new FileSystemException(first.given(), null, "Device or resource busy");
        }
        if (method.equals("createSymbolicLink")) {
            checkLink(first, (Path) call.argument(2));
        }
        RoutedPath target = useOfSecond(method).changes() ? second : null;
        if (target != null) {
            guards.check(method, target);
        }
        if (use.changes()) {
            guards.check(method.endsWith("Channel") ? "write" : method, first);
        }
        if (method.equals("createLink") && second != null) {
            guards.noteHardLinkTo(second);
        }
        if (target != null || method.startsWith("create") || (use.changes() && method.endsWith("Channel"))) {
            router.createMissingParent(target != null ? target : first);
        }
    }

    private static boolean isWriting(Set<?> options) {
        return options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND);
    }

    /**
     * Refuses a real link into a mount, and a relative link out of one. The system follows links by itself and knows
     * nothing of mounts, so either would lead to the wrong place.
     */
    private void checkLink(RoutedPath link, Path target) throws IOException {
        RoutedPath end =
                router.locate(Path.of(link.tidy()).resolveSibling(target).toString(), PathUse.READ_ENTRY);
        // Two folders on one directory of a store have the same files, so a link between them leads nowhere else.
        boolean leaves = link.isMounted()
                && !target.isAbsolute()
                && !(link.sharesAStoreWith(end)
                        && link.mount().directory().equals(end.mount().directory()));
        if (leaves || (end.isMounted() && !link.isMounted())) {
            throw new FileSystemException(
                    link.given(),
                    target.toString(),
                    leaves
                            ? "a relative link cannot lead out of a mounted store"
                            : "a real link cannot lead into a mounted store");
        }
    }

    private Object route(Invocation call, PathUse use, RoutedPath first, @Nullable RoutedPath second)
            throws IOException {
        requireValidOnWindows(first);
        if (second != null) {
            requireValidOnWindows(second);
        }
        try {
            check(call, use, first, second);
            return second == null ? onOne(call, first) : onTwo(call, first, second);
        } catch (IOException ex) {
            if (QUESTIONS.contains(call.method())) {
                return false;
            }
            throw ErrorTranslator.onPaths(ex, first, second);
        }
    }

    /** Under {@code emulateWindows()}, throws for a name that {@code Path.of} would already have refused on Windows. */
    private static void requireValidOnWindows(RoutedPath place) {
        UnusableName why = place.unusableName();
        if (why != null && why.kind() == UnusableName.Kind.CHARACTER) {
            throw new InvalidPathException(place.given(), why.reason());
        }
        if (place.emulatesWindows()
                && (place.tidy() + PathStrings.SEPARATOR)
                                .indexOf(
                                        " " + PathStrings.SEPARATOR,
                                        place.mount().point().name().length())
                        >= 0) {
            throw new InvalidPathException(
                    place.given(), "Trailing char < > (emulateWindows: on Windows, no name ends in a space)");
        }
    }

    /** Runs a redirected call that has one path. */
    private Object onOne(Invocation call, RoutedPath place) throws IOException {
        Path given = (Path) call.argument(1);
        call.replace(1, Path.of(place.actual()));
        return switch (call.method()) {
            case "newFileChannel", "newByteChannel" -> openChannel(call, place);
            case "newAsynchronousFileChannel" ->
                place.isMounted() ? MountedAsynchronousChannel.open(given, call) : call.proceed();
            case "isHidden" -> call.proceed();
            case "delete", "deleteIfExists" -> PlainOperations.delete(place, call::proceed);
            case "newDirectoryStream" -> directories.openRouted(call, place, given);
            case "getFileAttributeView" -> AttributeViewProxy.wrap(call, place, guards);
            case "createDirectory", "setAttribute" -> PlainOperations.touch(place, call::proceed);
            case "getFileStore" ->
                place.isMounted() ? new MountedFileStore((FileStore) call.proceed(), place.mount()) : call.proceed();
            case "readSymbolicLink" -> Path.of(router.shown(call.proceed().toString(), place));
            case "createSymbolicLink" -> {
                Path target = (Path) call.argument(2);
                call.replace(
                        2,
                        target.isAbsolute()
                                ? Path.of(router.locate(target.toString(), PathUse.READ_ENTRY)
                                        .actual())
                                : target);
                router.noteLink(place);
                yield PlainOperations.create(place, call::proceed);
            }
            default -> {
                call.replace(1, Path.of(PlainOperations.answered(place, false).actual()));
                yield PlainOperations.look(place, call::proceed);
            }
        };
    }

    private Object openChannel(Invocation call, RoutedPath place) throws IOException {
        if (!place.isMounted()) {
            return call.proceed();
        }
        Set<?> options = (Set<?>) call.argument(2);
        boolean creating = options.contains(StandardOpenOption.CREATE_NEW);
        boolean appending = options.contains(StandardOpenOption.APPEND);
        WriteMode mode = creating ? WriteMode.of(CREATE_NEW) : appending ? WriteMode.of(APPEND) : WriteMode.REPLACE;
        boolean keepsContent = creating || !options.contains(StandardOpenOption.TRUNCATE_EXISTING);
        Object channel = open.open(place, isWriting(options) ? mode : null, keepsContent, served -> {
            if (!served.actual().equals(place.actual())) {
                call.replace(1, Path.of(served.actual()));
            }
            return channels.opening(call);
        });
        if (options.contains(StandardOpenOption.DELETE_ON_CLOSE)) {
            ScratchFolder.noteRemoval();
        }
        return channel;
    }

    /** Runs a call that has two paths, of which at least one is redirected. */
    private Object onTwo(Invocation call, RoutedPath first, RoutedPath second) throws IOException {
        call.replace(1, Path.of(first.actual()));
        call.replace(2, Path.of(second.actual()));
        // Proceed unrouted: if one end is real, the hook would otherwise handle the call a second time.
        PlainOperations.Action proceed = () -> PathRouter.unrouted(call::proceed);
        return switch (call.method()) {
            case "createLink" -> {
                Stream.of(first, second)
                        .filter(RoutedPath::isMounted)
                        .forEach(end -> end.files().space().noteHardLink());
                yield relocate(OperationType.COPY, CopyMode.LINKS, second, first, proceed);
            }
            case "copy" -> relocate(OperationType.COPY, modeOf(call), first, second, proceed);
            case "move" -> relocate(OperationType.MOVE, modeOf(call), first, second, proceed);
            default -> proceed.run();
        };
    }

    private static CopyMode modeOf(Invocation call) {
        return CopyMode.of(Arrays.asList((Object[]) call.argument(3)));
    }

    private Object relocate(
            OperationType type, CopyMode mode, RoutedPath from, RoutedPath to, PlainOperations.Action proceed)
            throws IOException {
        return PlainOperations.relocate(type, mode, from, to, () -> {
            Object nothing = proceed.run();
            router.noteArrival(from, to);
            if (type == OperationType.MOVE) {
                open.follow(from, to);
            }
            return nothing;
        });
    }
}
