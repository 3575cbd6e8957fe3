package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.operation.CopyMode;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.PlainOperations;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks in {@code java.io.File}. Most of its methods report a failure as false, 0 or null, so exceptions
 * are converted to those.
 */
public final class FileAdapter {

    /** Whether a {@code File} with an empty name means the working directory, as it does from Java 25 on. */
    private static final boolean EMPTY_NAME_EXISTS = Runtime.version().feature() >= 25;

    /** The value of {@code java.io.FileSystem.SPACE_TOTAL}. */
    private static final int TOTAL_SPACE = 0;

    private static final Set<String> LOOKS =
            Set.of("hasBooleanAttributes", "checkAccess", "getLastModifiedTime", "getLength");

    private final PathRouter router;
    private final GuardRegistry guards;
    private final OpenFileTable open;

    public FileAdapter(PathRouter router, GuardRegistry guards, OpenFileTable open) {
        this.router = router;
        this.guards = guards;
        this.open = open;
    }

    public Object handle(Invocation call) throws IOException {
        int index = call.count() == 1 ? 0 : 1;
        String given = nameOf(call, index);
        if (given == null || (given.isEmpty() && !EMPTY_NAME_EXISTS) || PathRouter.isUnrouted()) {
            return call.pass();
        }
        String method = call.method();
        boolean renaming = method.equals("rename");
        boolean changing = renaming || isChange(method);
        RoutedPath place = router.locate(given, PathUse.of(changing, !changing || method.startsWith("set")));
        RoutedPath target =
                renaming ? router.locate(Objects.requireNonNullElse(nameOf(call, 2), ""), PathUse.CHANGE_ENTRY) : null;
        if (!place.isRedirected() && !changing) {
            return call.pass();
        }
        try {
            return run(call, index, place, target);
        } catch (IOException ex) {
            return failed(call.method(), ex);
        }
    }

    private static @Nullable String nameOf(Invocation call, int index) {
        Object argument = call.argument(index);
        return (String) (argument instanceof File ? call.field(argument, "path", String.class) : argument);
    }

    /** Returns whether a hooked method changes a file. "add" is {@code DeleteOnExitHook.add}. */
    private static boolean isChange(String method) {
        return method.startsWith("set")
                || method.startsWith("create")
                || method.equals("delete")
                || method.equals("add");
    }

    private Object run(Invocation call, int index, RoutedPath given, @Nullable RoutedPath target) throws IOException {
        if (target != null) {
            return rename(call, given, target);
        }
        if (isChange(call.method())) {
            guards.check(call.method().equals("add") ? "deleteOnExit" : call.method(), given);
        }
        if (call.method().startsWith("create")) {
            router.createMissingParent(given);
        }
        boolean looking = LOOKS.contains(call.method());
        RoutedPath place = looking ? PlainOperations.answered(given, false) : given;
        redirect(call, index, place);
        return switch (call.method()) {
            case "canonicalize" -> canonical(call, place);
            case "list" -> PlainOperations.list(place, () -> insisting(call, place));
            case "delete" -> PlainOperations.delete(place, () -> insisting(call, place));
            case "createFileExclusively" -> PlainOperations.create(place, () -> insisting(call, place));
            case "createDirectory", "setPermission", "setLastModifiedTime", "setReadOnly" ->
                PlainOperations.touch(place, call::proceed);
            case "getSpace" ->
                place.isMounted()
                        ? MountedFileStore.limit(
                                (Long) call.proceed(),
                                place.mount(),
                                call.argument(2).equals(TOTAL_SPACE))
                        : call.proceed();
            default -> looking ? PlainOperations.look(place, call::proceed) : call.proceed();
        };
    }

    private String canonical(Invocation call, RoutedPath place) throws IOException {
        if (place.unusableName() == null) {
            return router.shown((String) call.proceed(), place);
        }
        if (place.emulatesWindows() && place.given().matches("(?s).*[*?].*")) {
            place.requireUsableName();
        }
        return place.tidy();
    }

    private Object rename(Invocation call, RoutedPath from, RoutedPath to) throws IOException {
        guards.check("rename", from);
        guards.check("rename", to);
        if (router.holdsAMount(from) || router.holdsAMount(to)) {
            return false;
        }
        router.createMissingParent(to);
        redirect(call, 1, from);
        redirect(call, 2, to);
        return PlainOperations.relocate(OperationType.MOVE, CopyMode.RENAMES, from, to, () -> {
            if (to.emulatesWindows() && !to.actual().equals(from.actual()) && new File(to.actual()).exists()) {
                throw new Declined("emulateWindows: renameTo does not replace a file on Windows");
            }
            Object renamed = insisting(call, from);
            router.noteArrival(from, to);
            open.follow(from, to);
            return renamed;
        });
    }

    private static void redirect(Invocation call, int index, RoutedPath place) {
        if (place.isRedirected()) {
            call.replace(index, call.argument(index) instanceof File ? new File(place.actual()) : place.actual());
        }
    }

    /** Runs the call, and throws if it returns false or null, so that the log records a failure. */
    private static Object insisting(Invocation call, RoutedPath place) throws IOException {
        Object result = call.proceed();
        if (result == null || Boolean.FALSE.equals(result)) {
            boolean missing = place.isMounted() && !new File(place.actual()).exists();
            throw new Declined(missing ? "no such file or directory" : "the system declined");
        }
        return result;
    }

    /** Reports a failure as the hooked method does: most return false, 0 or null, and two can throw. */
    @SuppressWarnings("NullAway") // As the JDK's own method, a listing fails with null.
    private static Object failed(String method, IOException ex) throws IOException {
        if (method.equals("canonicalize") || (method.equals("createFileExclusively") && !(ex instanceof Declined))) {
            throw ex instanceof FileSystemException ? new IOException(ErrorTranslator.reason(ex), ex) : ex;
        }
        if (method.equals("list")) {
            return null;
        }
        return method.startsWith("get") ? (Object) 0L : (Object) false;
    }

    /** A failure that {@code File} reports by its result, and never by an exception. */
    private static final class Declined extends IOException {

        private static final long serialVersionUID = 1L;

        Declined(String reason) {
            super(reason);
        }
    }
}
