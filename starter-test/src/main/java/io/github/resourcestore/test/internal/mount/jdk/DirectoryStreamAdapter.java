package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.util.Objects;

/**
 * Opens directory streams. A {@code SecureDirectoryStream} is wrapped even for a real folder, because it can reach any
 * path without passing a hook.
 */
final class DirectoryStreamAdapter {

    private final PathRouter router;
    private final GuardRegistry guards;

    DirectoryStreamAdapter(PathRouter router, GuardRegistry guards) {
        this.router = router;
        this.guards = guards;
    }

    /**
     * Opens a stream on a redirected folder, and logs a {@code LIST} if it is in a mount. The caller and its filter see
     * the entries under the given path.
     */
    @SuppressWarnings("unchecked")
    DirectoryStream<Path> openRouted(Invocation call, RoutedPath place, Path given) throws IOException {
        DirectoryStream.Filter<Path> filter = (DirectoryStream.Filter<Path>) Objects.requireNonNull(call.argument(2));
        call.replace(2, (DirectoryStream.Filter<Path>) entry -> filter.accept(given.resolve(entry.getFileName())));
        OperationCapture capture =
                place.isMounted() ? place.session().plain().start(LogEntry.of(OperationType.LIST, place.path())) : null;
        IoSupplier<Object> opening = () -> PathRouter.unrouted(call::proceed);
        DirectoryStream<Path> entries =
                (DirectoryStream<Path>) (capture == null ? opening.get() : capture.finish(opening));
        if (capture != null && !place.session().plain().isForABean()) {
            capture.track(entries);
        }
        DirectoryStream<Path> shown = new MountedDirectoryStream(entries, given, capture);
        return entries instanceof SecureDirectoryStream ? new RoutedSecureStream(shown, given, null, this) : shown;
    }

    @SuppressWarnings("unchecked")
    DirectoryStream<Path> openReal(Invocation call) throws IOException {
        DirectoryStream<Path> entries = (DirectoryStream<Path>) PathRouter.unrouted(call::proceed);
        return entries instanceof SecureDirectoryStream<Path> secure
                ? new RoutedSecureStream(secure, (Path) call.argument(1), secure, this)
                : entries;
    }

    /** Whether a call on a path can be left to the system, because no mount or guard has a say in it. */
    boolean isUnconcerned(Path path, PathUse use) throws IOException {
        RoutedPath place = router.locate(path.toString(), use);
        return !place.isRedirected() && !(use.changes() && (guards.forbid(place) || router.holdsAMount(place)));
    }
}
