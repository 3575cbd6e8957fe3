package io.github.resourcestore.test.internal.mount.jdk;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.PlainOperations;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The calls behind {@code Files}, {@code FileChannel.open} and all else that takes a {@code Path}. */
public final class ProviderAdapter {

    private static final Set<String> CHANGES = Set.of(
            "newFileChannel",
            "newByteChannel",
            "newAsynchronousFileChannel",
            "delete",
            "deleteIfExists",
            "copy",
            "move",
            "createDirectory",
            "createSymbolicLink",
            "createLink",
            "setAttribute",
            "getFileAttributeView");
    private static final Set<String> QUESTIONS =
            Set.of("exists", "isDirectory", "isRegularFile", "isReadable", "isWritable", "isExecutable");
    private static final FileSystem DEFAULT = FileSystems.getDefault();

    private final PathRouter router;
    private final GuardRegistry guards;
    private final OpenFileTable open;
    private final ChannelAdapter channels;

    /** Set while a call that was let through comes back to its hook. */
    private static final ThreadLocal<Boolean> PASSING = new ThreadLocal<>();

    public ProviderAdapter(PathRouter router, GuardRegistry guards, OpenFileTable open, ChannelAdapter channels) {
        this.router = router;
        this.guards = guards;
        this.open = open;
        this.channels = channels;
    }

    public Object handle(Invocation call) throws IOException {
        RoutedPath first = locate(call.argument(1));
        if (first == null) {
            return call.pass();
        }
        boolean paired = call.count() > 2 && !call.method().equals("createSymbolicLink");
        RoutedPath second = paired ? locate(call.argument(2)) : null;
        boolean routed = first.isRedirected() || (second != null && second.isRedirected());
        if (routed) {
            return route(call, first, second);
        }
        if (!CHANGES.contains(call.method()) || PASSING.get() != null) {
            return call.pass();
        }
        if (call.method().equals("getFileAttributeView")) {
            return guards.forbid(first) ? guardedView(call, first) : call.pass();
        }
        check(call, first, second);
        return call.pass();
    }

    private @Nullable RoutedPath locate(Object argument) {
        return argument instanceof Path path && path.getFileSystem() == DEFAULT ? router.locate(path.toString()) : null;
    }

    private Object guardedView(Invocation call, RoutedPath place) throws IOException {
        PASSING.set(true);
        try {
            return AttributeViewProxy.wrap(call, place, guards);
        } finally {
            PASSING.remove();
        }
    }

    /** Refuses what would change the real disk against the test's wish, or reach the real folder behind a mount. */
    private void check(Invocation call, RoutedPath first, @Nullable RoutedPath second) throws IOException {
        String method = call.method();
        if (method.equals("move") && router.holdsAMount(first)) {
            throw new FileSystemException(first.given(), null, "Device or resource busy");
        }
        if (method.equals("createSymbolicLink")) {
            checkLink(first, (Path) call.argument(2));
        }
        if (second != null && !method.equals("createLink") && CHANGES.contains(method)) {
            guards.check(method, second);
        }
        if (method.endsWith("Channel")) {
            Set<?> options = (Set<?>) call.argument(2);
            if (isWriting(options) || options.contains(StandardOpenOption.DELETE_ON_CLOSE)) {
                guards.check("write", first);
            }
        } else if (CHANGES.contains(method) && !method.equals("copy") && !method.equals("getFileAttributeView")) {
            guards.check(method, first);
        }
    }

    private static boolean isWriting(Set<?> options) {
        return options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND);
    }

    /** The system follows links by itself, and knows nothing of mounts. */
    private void checkLink(RoutedPath link, Path target) throws FileSystemException {
        RoutedPath end =
                router.locate(Path.of(link.tidy()).resolveSibling(target).toString());
        boolean leaves = link.isMounted() && !link.sharesAStoreWith(end) && !target.isAbsolute();
        if (leaves || (end.isMounted() && !link.isMounted())) {
            throw new FileSystemException(
                    link.given(),
                    target.toString(),
                    leaves
                            ? "a relative link cannot lead out of a mounted store"
                            : "a real link cannot lead into a mounted store");
        }
    }

    private Object route(Invocation call, RoutedPath first, @Nullable RoutedPath second) throws IOException {
        try {
            check(call, first, second);
            return second == null ? onOne(call, first) : onTwo(call, first, second);
        } catch (IOException ex) {
            if (QUESTIONS.contains(call.method())) {
                return false;
            }
            throw ErrorTranslator.onPaths(ex, first, second);
        }
    }

    private Object onOne(Invocation call, RoutedPath place) throws IOException {
        Path given = (Path) call.argument(1);
        call.replace(1, Path.of(place.actual()));
        return switch (call.method()) {
            case "newFileChannel", "newByteChannel", "newAsynchronousFileChannel" -> openChannel(call, place);
            case "delete", "deleteIfExists" -> PlainOperations.delete(place, call::proceed);
            case "newDirectoryStream" -> MountedDirectoryStream.open(call, place, given);
            case "getFileAttributeView" -> AttributeViewProxy.wrap(call, place, guards);
            case "createDirectory", "setAttribute", "getFileStore" -> call.proceed();
            case "readSymbolicLink" -> Path.of(router.shown(call.proceed().toString(), place));
            case "createSymbolicLink" -> {
                Path target = (Path) call.argument(2);
                call.replace(
                        2,
                        target.isAbsolute()
                                ? Path.of(router.locate(target.toString()).actual())
                                : target);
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
        return open.open(place, isWriting(options) ? mode : null, keepsContent, served -> {
            call.replace(1, Path.of(served.actual()));
            return channels.opening(call);
        });
    }

    private Object onTwo(Invocation call, RoutedPath first, RoutedPath second) throws IOException {
        call.replace(1, Path.of(first.actual()));
        call.replace(2, Path.of(second.actual()));
        return switch (call.method()) {
            case "copy" -> PlainOperations.relocate(OperationType.COPY, first, second, call::proceed);
            case "createLink" -> PlainOperations.relocate(OperationType.COPY, second, first, call::proceed);
            case "move" ->
                PlainOperations.relocate(OperationType.MOVE, first, second, () -> {
                    Object nothing = call.proceed();
                    open.follow(first, second);
                    return nothing;
                });
            default -> call.proceed();
        };
    }
}
