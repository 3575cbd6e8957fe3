package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.WeakHashMap;

/**
 * Handles the hooks on the methods of {@code Path} that look at the disk, and on {@code WatchKey.watchable}, which
 * would reveal the scratch folder.
 */
public final class PathAdapter {

    private final PathRouter router;

    /** The directory of each watch key, as the caller spelt it. */
    private final Map<Object, Path> watched = Collections.synchronizedMap(new WeakHashMap<>());

    public PathAdapter(PathRouter router) {
        this.router = router;
    }

    public Object handle(Invocation call) throws IOException {
        if (!(call.argument(0) instanceof Path given)) {
            Path directory = watched.get(call.argument(0));
            return directory != null ? directory : call.pass();
        }
        if (PathRouter.isUnrouted()) {
            return call.pass();
        }
        RoutedPath place = router.locate(given.toString(), PathUse.of(false, ProviderAdapter.followsLinks(call)));
        return place.isRedirected() ? route(call, given, place) : call.pass();
    }

    private Object route(Invocation call, Path given, RoutedPath place) throws IOException {
        if (call.method().equals("toUri")) {
            return uriOf(given, DirectFiles.isDirectory(Path.of(place.actual())));
        }
        call.replace(0, call.method().equals("register") ? watchedFolder(place) : Path.of(place.actual()));
        try {
            Object result = call.proceed();
            if (result instanceof Path real) {
                return Path.of(router.shown(real.toString(), place));
            }
            watched.putIfAbsent(result, given);
            return result;
        } catch (IOException ex) {
            throw ErrorTranslator.onPaths(ex, place, null);
        }
    }

    /**
     * Returns the folder to register a watcher on. A lazy bean may start in a side folder, beside a running test. Its
     * watcher must outlast that folder, so it is registered in the main folder instead.
     */
    private static Path watchedFolder(RoutedPath place) throws IOException {
        Path actual = Path.of(place.actual());
        ScratchFolder main = place.isMounted() ? place.files().space().main() : null;
        if (main == null
                || main == place.scratch()
                || !place.session().plain().isForABean()
                || !DirectFiles.isDirectory(actual)) {
            return actual;
        }
        DirectFiles.createDirectories(main.file(place.path()));
        return main.file(place.path());
    }

    /**
     * Returns the URI of a redirected path. The JDK looks at the disk to decide on the final slash, and must not see
     * the real folder. So it converts a path under a made-up name, which is then cut out of the URI.
     */
    private static URI uriOf(Path given, boolean directory) {
        Path absolute = given.toAbsolutePath();
        Path root = Objects.requireNonNull(absolute.getRoot());
        String nowhere = "nowhere-" + UUID.randomUUID();
        Path elsewhere = Path.of(root
                + nowhere
                + PathStrings.SEPARATOR
                + absolute.toString().substring(root.toString().length()));
        return URI.create(elsewhere.toUri().toString().replace(nowhere + "/", "") + (directory ? "/" : ""));
    }
}
