package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The guards of the real disk that are up in this JVM. */
final class Guards {

    private final List<Guard> up = new CopyOnWriteArrayList<>();
    private final ScratchArea area;

    Guards(ScratchArea area) {
        this.area = area;
    }

    void raise(Guard guard) {
        guard.begin();
        up.add(guard);
    }

    void lower(Guard guard) {
        up.remove(guard);
    }

    boolean areUp() {
        return !up.isEmpty();
    }

    boolean forbid(Place place) {
        return areUp() && !against(place).isEmpty();
    }

    /** A test's own thread answers to its guards. Any other thread could be any test's, and may do what one of them allows. */
    private List<Guard> against(Place place) {
        if (place.isMounted()
                || Spelt.isWithin(Spelt.absolute(place.actual()), area.name())
                || RealFolders.isLogFile(place.tidy())) {
            return List.of();
        }
        Thread thread = Thread.currentThread();
        List<Guard> own = new ArrayList<>();
        List<Guard> others = new ArrayList<>();
        for (Guard guard : up) {
            if (guard.isOwnedBy(thread)) {
                own.add(guard);
            } else if (guard.concerns(thread)) {
                others.add(guard);
            }
        }
        List<Guard> judges = own.isEmpty() ? others : own;
        for (Guard guard : judges) {
            if (guard.allows(place.tidy())) {
                return List.of();
            }
        }
        return own.isEmpty() ? others : own.subList(0, 1);
    }

    /** Refuses a change, and keeps it for the end of the test, since libraries swallow exceptions. */
    void check(String method, Place place) throws AccessDeniedException {
        List<Guard> guards = areUp() ? against(place) : List.of();
        if (guards.isEmpty() || (method.equals("createDirectory") && Disk.isDirectory(Path.of(place.tidy())))) {
            return;
        }
        String attempt = method.replace("createFileExclusively", "create") + " " + Visible.path(place.tidy()) + ", at "
                + Callers.line(new Throwable());
        guards.forEach(guard -> guard.note(attempt));
        throw new AccessDeniedException(place.given(), null, "Permission denied by forbidRealWrites");
    }
}
