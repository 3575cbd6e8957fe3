package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Handles the hooks on Unix domain sockets. Binding makes a file, so it is routed and guarded. Connecting is redirected
 * only if the socket is in the mount, so that other programs' sockets stay in reach.
 */
public final class SocketAdapter {

    private final PathRouter router;
    private final GuardRegistry guards;

    public SocketAdapter(PathRouter router, GuardRegistry guards) {
        this.router = router;
        this.guards = guards;
    }

    public Object handle(Invocation call) throws IOException {
        String given = call.argument(1).toString();
        if (given.isEmpty() || router.isScratch(given)) {
            return call.pass();
        }
        boolean binding = call.method().equals("bind");
        RoutedPath place = router.locate(given, binding ? PathUse.CHANGE_ENTRY : PathUse.READ);
        if (binding) {
            guards.check("bind", place);
            router.createMissingParent(place);
        }
        Path actual = Path.of(place.actual());
        if (!place.isMounted() || !(binding || DirectFiles.look(actual) != null)) {
            return call.pass();
        }
        call.replace(1, actual);
        return call.proceed();
    }
}
