package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchArea;
import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The guards of the real disk that are up in this JVM. */
public final class GuardRegistry {

    private final List<WriteGuard> up = new CopyOnWriteArrayList<>();
    private final ScratchArea area;

    public GuardRegistry(ScratchArea area) {
        this.area = area;
    }

    public void raise(WriteGuard guard) {
        guard.begin();
        up.add(guard);
    }

    public void lower(WriteGuard guard) {
        up.remove(guard);
    }

    public boolean areUp() {
        return !up.isEmpty();
    }

    public boolean forbid(RoutedPath place) {
        return areUp() && !against(place).isEmpty();
    }

    /** A test's own thread answers to its guards. Any other thread could be any test's, and may do what one of them allows. */
    private List<WriteGuard> against(RoutedPath place) {
        if (place.isMounted()
                || PathStrings.isWithin(PathStrings.absolute(place.actual()), area.name())
                || ExemptFolders.isLogFile(place.tidy())) {
            return List.of();
        }
        Thread thread = Thread.currentThread();
        List<WriteGuard> own = new ArrayList<>();
        List<WriteGuard> others = new ArrayList<>();
        for (WriteGuard guard : up) {
            if (guard.isOwnedBy(thread)) {
                own.add(guard);
            } else if (guard.concerns(thread)) {
                others.add(guard);
            }
        }
        List<WriteGuard> judges = own.isEmpty() ? others : own;
        for (WriteGuard guard : judges) {
            if (guard.allows(place.tidy())) {
                return List.of();
            }
        }
        return own.isEmpty() ? others : own.subList(0, 1);
    }

    /** Refuses a change, and keeps it for the end of the test, since libraries swallow exceptions. */
    public void check(String method, RoutedPath place) throws AccessDeniedException {
        List<WriteGuard> guards = areUp() ? against(place) : List.of();
        if (guards.isEmpty() || (method.equals("createDirectory") && DirectFiles.isDirectory(Path.of(place.tidy())))) {
            return;
        }
        String attempt = method.replace("createFileExclusively", "create") + " " + Visible.path(place.tidy()) + ", at "
                + Callers.line(new Throwable());
        guards.forEach(guard -> guard.note(attempt));
        throw new AccessDeniedException(place.given(), null, "Permission denied by forbidRealWrites");
    }
}
