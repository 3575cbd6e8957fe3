package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.WeakHashMap;

/** The methods of a {@code Path} that look at the disk, and that of a watch key which shows where it did. */
public final class PathAdapter {

    private final PathRouter router;

    /** Each key's directory as its caller spelt it. */
    private final Map<Object, Path> watched = Collections.synchronizedMap(new WeakHashMap<>());

    public PathAdapter(PathRouter router) {
        this.router = router;
    }

    public Object handle(Invocation call) throws IOException {
        if (!(call.argument(0) instanceof Path given)) {
            Path directory = watched.get(call.argument(0));
            return directory != null ? directory : call.pass();
        }
        RoutedPath place = router.locate(given.toString());
        return place.isRedirected() ? route(call, given, place) : call.pass();
    }

    private Object route(Invocation call, Path given, RoutedPath place) throws IOException {
        if (call.method().equals("toUri")) {
            return uriOf(given, DirectFiles.isDirectory(Path.of(place.actual())));
        }
        call.replace(0, Path.of(place.actual()));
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

    /** The JDK looks at the disk to end a directory's URI with a slash, so it is asked for a path that is nowhere. */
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
