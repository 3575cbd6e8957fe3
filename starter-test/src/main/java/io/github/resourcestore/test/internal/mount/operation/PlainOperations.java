package io.github.resourcestore.test.internal.mount.operation;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import io.github.resourcestore.test.internal.session.PlainAccess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Runs the plain API's calls that open no file, such as a delete or a move, as operations of a store. Each is logged
 * and can be faulted, and the session is told what it changed. For a path outside a mount, the JDK's call just runs.
 */
public final class PlainOperations {

    private PlainOperations() {}

    /**
     * Returns the path to serve a read or a look from: a temporary file if a stubbed answer covers the path, and
     * otherwise the path itself.
     *
     * @param useUp whether this counts as a use of the answer, as a read does
     */
    public static RoutedPath answered(RoutedPath place, boolean useUp) throws IOException {
        byte[] answer = place.isMounted() ? place.session().plain().answer(place.path(), useUp) : null;
        return answer == null ? place : place.servedFrom(place.files().fileWith(answer));
    }

    /**
     * Logs a {@code STAT}, and then runs the call. The call is outside the logged operation because, as on a store, a
     * look at a missing file is no failure.
     */
    public static Object look(RoutedPath place, Action action) throws IOException {
        if (!place.isMounted() || place.isMountPoint()) {
            return action.run();
        }
        OperationCapture capture = place.session().plain().start(LogEntry.of(OperationType.STAT, place.path()));
        capture.finish(() -> place);
        return action.run();
    }

    public static Object list(RoutedPath place, Action action) throws IOException {
        return place.isMounted()
                ? place.session()
                        .plain()
                        .start(LogEntry.of(OperationType.LIST, place.path()))
                        .finish(action::run)
                : action.run();
    }

    public static Object delete(RoutedPath place, Action action) throws IOException {
        if (!place.isMounted()) {
            return action.run();
        }
        PlainAccess session = place.session().plain();
        return session.start(LogEntry.of(OperationType.DELETE, place.path())).finish(() -> {
            SharingRules.checkDelete(place);
            session.storeAnswer(place.path());
            Object result = action.run();
            session.changed(place.path(), false);
            noteRemoval(place);
            return result;
        });
    }

    /**
     * Runs a call that makes a folder or sets an attribute, without logging it. The session is told even if the call
     * fails, because the attempt shows what a lazy bean needs in each test.
     */
    public static Object touch(RoutedPath place, Action action) throws IOException {
        place.requireUsableName();
        try {
            return action.run();
        } finally {
            if (place.isMounted()) {
                place.session().plain().touched(place.path());
            }
        }
    }

    /** Runs a call that creates an empty file or a symbolic link, and logs a {@code WRITE}. */
    public static Object create(RoutedPath place, Action action) throws IOException {
        if (!place.isMounted()) {
            return action.run();
        }
        LogEntry entry = LogEntry.of(OperationType.WRITE, place.path(), null, WriteMode.of(CREATE_NEW));
        return place.session().plain().start(entry).finish(() -> {
            place.requireUsableName();
            place.session().plain().storeAnswer(place.path());
            return arrive(place, place.path(), action.run());
        });
    }

    /**
     * Runs a copy, a move or a hard link. Within one store it is logged as the given type. Otherwise the source's store
     * logs a {@code READ} or a {@code DELETE}, and the target's store a {@code WRITE}.
     *
     * @param type {@code COPY} or {@code MOVE}
     */
    public static Object relocate(OperationType type, CopyMode mode, RoutedPath from, RoutedPath to, Action action)
            throws IOException {
        if (!from.isMounted() && !to.isMounted()) {
            return action.run();
        }
        // Each store that logs the operation adds its capture here, before "applied" runs.
        List<OperationCapture> captures = new ArrayList<>();
        Action applied = () -> {
            for (RoutedPath end : List.of(from, to)) {
                if (end.isMounted()) {
                    end.session().plain().storeAnswer(end.path());
                }
            }
            to.requireUsableName();
            boolean onWindows = from.emulatesWindows() || to.emulatesWindows();
            if (onWindows) {
                checkSharing(type, mode, from, to);
            }
            if (type == OperationType.COPY || !from.sharesAStoreWith(to)) {
                passContent(mode, from, to, captures);
            }
            Object result = apply(type, from, to, action);
            if (to.emulatesWindows()
                    && (mode == CopyMode.RENAMES || !from.actual().equals(to.actual()))) {
                respell(to);
            }
            return result;
        };
        if (from.sharesAStoreWith(to)) {
            return logged(from, LogEntry.of(type, from.path(), to.path(), WriteMode.REPLACE), captures, applied);
        }
        Action received = to.isMounted()
                ? () -> logged(to, LogEntry.of(OperationType.WRITE, to.path()), captures, applied)
                : applied;
        OperationType departure = type == OperationType.MOVE ? OperationType.DELETE : OperationType.READ;
        return from.isMounted()
                ? logged(from, LogEntry.of(departure, from.path()), captures, received)
                : received.run();
    }

    /**
     * Applies Windows's {@link SharingRules} to a copy or a move. As on Windows, a move that may replace its target has
     * already deleted the target when it finds its source in use.
     */
    private static void checkSharing(OperationType type, CopyMode mode, RoutedPath from, RoutedPath to)
            throws IOException {
        boolean taken = DirectFiles.look(Path.of(to.actual()), NOFOLLOW_LINKS) != null;
        if ((taken && mode == CopyMode.REFUSES_TARGET)
                || DirectFiles.look(Path.of(from.actual()), NOFOLLOW_LINKS) == null
                || (from.actual().equals(to.actual()) && mode != CopyMode.RENAMES)) {
            return;
        }
        if (!from.actual().equals(to.actual())) {
            SharingRules.checkTarget(mode, from, to);
        }
        try {
            if (type == OperationType.MOVE) {
                SharingRules.checkSourceOfMove(from, to);
            }
        } catch (IOException ex) {
            if (taken && mode == CopyMode.DELETES_TARGET && to.behindLinks().isMounted()) {
                loseTarget(to);
            }
            throw ex;
        }
    }

    /** Renames a file to the case that the caller typed, as Windows does for the target of a copy or a move. */
    private static void respell(RoutedPath place) throws IOException {
        RoutedPath typed = place.asTyped();
        if (!typed.equals(place)) {
            apply(
                    OperationType.MOVE,
                    place,
                    typed,
                    () -> { // Two steps: a volume that ignores case may take a single rename for a no-op.
                        Path between = Path.of(place.scratch().name() + "-" + UUID.randomUUID());
                        DirectFiles.PROVIDER.move(Path.of(place.actual()), between);
                        DirectFiles.PROVIDER.move(between, Path.of(typed.actual()));
                        place.scratch().openFiles().renamed(place.path(), typed.path());
                        return typed;
                    });
        }
    }

    /** Deletes the target, as the JDK's {@code REPLACE_EXISTING} would have done before the failure. */
    private static void loseTarget(RoutedPath to) throws IOException {
        DirectFiles.PROVIDER.deleteIfExists(Path.of(to.actual()));
        to.session().plain().changed(to.path(), false);
        to.scratch().noteChange(to.path());
        noteRemoval(to);
    }

    private static Object logged(RoutedPath place, LogEntry entry, List<OperationCapture> captures, Action action)
            throws IOException {
        OperationCapture capture = place.session().plain().start(entry);
        captures.add(capture);
        return capture.finish(action::run);
    }

    /**
     * Applies faults and the capacity to the bytes that the JDK is about to copy. On a failure, it leaves the target as
     * the JDK's own failed copy would.
     */
    private static void passContent(CopyMode mode, RoutedPath from, RoutedPath to, List<OperationCapture> captures)
            throws IOException {
        Path target = Path.of(to.actual());
        BasicFileAttributes source = DirectFiles.look(Path.of(from.actual()));
        BasicFileAttributes old = DirectFiles.look(target, NOFOLLOW_LINKS);
        boolean refused =
                old != null && (old.isDirectory() || mode == CopyMode.REFUSES_TARGET || mode == CopyMode.LINKS);
        if (refused
                || source == null
                || source.isDirectory()
                || (old != null
                        && old.isRegularFile()
                        && PathRouter.unrouted(() -> Files.isSameFile(Path.of(from.actual()), target)))) {
            return;
        }
        // An injected fault never deletes a real file.
        boolean deletes = old != null
                && mode == CopyMode.DELETES_TARGET
                && to.behindLinks().isMounted();
        try {
            for (OperationCapture capture : mode == CopyMode.LINKS ? List.<OperationCapture>of() : captures) {
                capture.passCopied(source.size());
            }
            if (to.isMounted()) {
                to.session()
                        .plain()
                        .requireRoom(Math.max(0, source.size() - (old != null && deletes ? old.size() : 0)));
            }
        } catch (IOException ex) {
            if (deletes) {
                loseTarget(to);
            }
            throw ex;
        }
    }

    /** Runs the JDK's copy or move, and tells the sessions at both ends what has changed. */
    private static Object apply(OperationType type, RoutedPath from, RoutedPath to, Action action) throws IOException {
        BasicFileAttributes source = DirectFiles.look(Path.of(from.actual()), NOFOLLOW_LINKS);
        boolean directory = source != null && source.isDirectory();
        boolean moving = type == OperationType.MOVE;

        List<String> below = directory && moving ? filesBelow(Path.of(from.actual()), "") : List.of();
        Object result = action.run();
        if (moving && from.isMounted()) {
            from.session().plain().changed(from.path(), directory);
            noteRemoval(from);
        }
        if (to.isMounted() && directory) {
            to.session().plain().changed(to.path(), true);
        }
        if (to.isMounted() && !directory) {
            arrive(to, to.path(), result);
        }
        for (String file : below) {
            noteMovedAlong(from, to, file);
        }
        return result;
    }

    /** Logs one file of a moved directory. Without its own entry, an assertion on that file would miss the change. */
    private static void noteMovedAlong(RoutedPath from, RoutedPath to, String file) throws IOException {
        StorePath source = from.isMounted() ? ScratchFolder.pathOf(from.path(), file) : null;
        StorePath target = to.isMounted() ? ScratchFolder.pathOf(to.path(), file) : null;
        if (source != null) {
            boolean within = from.sharesAStoreWith(to);
            LogEntry entry = within
                    ? LogEntry.of(OperationType.MOVE, source, target, WriteMode.REPLACE)
                    : LogEntry.of(OperationType.DELETE, source);
            from.session().log().ended(entry, Outcome.SUCCEEDED, null);
        }
        if (target != null) {
            if (!from.sharesAStoreWith(to)) {
                to.session().log().ended(LogEntry.of(OperationType.WRITE, target), Outcome.SUCCEEDED, null);
            }
            arrive(to, target, file);
        }
    }

    private static List<String> filesBelow(Path directory, String prefix) throws IOException {
        List<String> files = new ArrayList<>();
        for (Path entry : DirectFiles.entries(directory)) {
            String name = prefix + entry.getFileName();
            files.addAll(
                    DirectFiles.isDirectory(entry, NOFOLLOW_LINKS)
                            ? filesBelow(entry, name + File.separator)
                            : List.of(name));
        }
        return files;
    }

    private static void noteRemoval(RoutedPath place) {
        ScratchFolder.noteRemoval();
        place.scratch().openFiles().forget(place.path());
        place.mount().sharedFiles().forget(place.path());
    }

    private static Object arrive(RoutedPath place, StorePath path, Object result) throws IOException {
        place.scratch().noteChange(path);
        place.session().plain().arrived(path);
        return result;
    }

    /** The JDK's call that does the actual work. */
    @FunctionalInterface
    public interface Action {
        Object run() throws IOException;
    }
}
