package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchRoot;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Decides whether a change to the real disk may go ahead: the guards that are up in this JVM, and mounts that have
 * ended.
 */
public final class GuardRegistry {

    private static final Log logger = LogFactory.getLog("io.github.resourcestore.test");

    private final List<WriteGuard> up = new CopyOnWriteArrayList<>();
    private final MountRegistry mounts;
    private final ScratchRoot area;

    public GuardRegistry(MountRegistry mounts, ScratchRoot area) {
        this.mounts = mounts;
        this.area = area;
    }

    /** Returns the action that lowers it. */
    Runnable raise(WriteGuard guard) {
        up.add(guard);
        return () -> up.remove(guard);
    }

    /** Whether any guard concerns this thread. */
    public boolean areUp() {
        return !judges().isEmpty();
    }

    /** Whether a change would be refused. */
    public boolean forbid(RoutedPath given) {
        RoutedPath place = given.behindLinks();
        return isReal(place) && (place.ended() != null || !against(place).isEmpty());
    }

    private boolean isReal(RoutedPath place) {
        return !place.isMounted() && !PathStrings.isWithin(place.actual(), area.name());
    }

    /**
     * A test's or a class's own thread answers to its guards. Any other thread could be working for any running test,
     * and while there is none, it answers to the guards that it began under.
     */
    private List<WriteGuard> judges() {
        ThreadScope thread = ThreadScope.current();
        List<WriteGuard> bound = guardsAmong(thread.bound());
        List<WriteGuard> judges = new ArrayList<>(bound);
        judges.removeIf(guard -> !guard.isInForce());
        if (judges.isEmpty()) {
            judges.addAll(up);
            judges.removeIf(guard -> !guard.isInForce() || !guard.concerns(Thread.currentThread()));
        }
        if (judges.isEmpty()) {
            judges.addAll(bound);
            judges.addAll(guardsAmong(thread.inherited()));
        }
        return judges;
    }

    private static List<WriteGuard> guardsAmong(List<Interception> interceptions) {
        List<WriteGuard> guards = new ArrayList<>();
        for (Interception interception : interceptions) {
            if (interception instanceof WriteGuard guard) {
                guards.add(guard);
            }
        }
        return guards;
    }

    /** A change is allowed if one judge allows it, and so is a log file that Boot opens. */
    private List<WriteGuard> against(RoutedPath place) {
        List<WriteGuard> judges = judges();
        return judges.isEmpty()
                        || judges.stream().anyMatch(guard -> guard.allows(place.tidy()))
                        || ApplicationLog.isBeingOpened()
                ? List.of()
                : judges;
    }

    /** Refuses a change, and keeps it for the end of the test, since libraries swallow exceptions. */
    public void check(String method, RoutedPath given) throws AccessDeniedException {
        RoutedPath place = given.behindLinks();
        if (!isReal(place)) {
            return;
        }
        Mount ended = place.ended();
        List<WriteGuard> guards = ended != null ? List.of() : against(place);
        if (ended == null && guards.isEmpty()) {
            up.forEach(guard -> guard.stopWatching(place.tidy()));
            noteAllowed(method, place);
        } else if (!(method.equals("createDirectory") && DirectFiles.isDirectory(Path.of(place.tidy())))) {
            String attempt = describe(method, place);
            if (ended != null) {
                ended.warnOfLateChange(attempt, "a mount");
            }
            blamed(guards).forEach(guard -> guard.note(attempt));
            throw new AccessDeniedException(
                    place.given(),
                    null,
                    ended != null
                            ? "Permission denied, because the test's mount has ended"
                            : "Permission denied by forbidRealWrites");
        }
    }

    /** A hard link to a guarded file is allowed, since it may only be read. */
    public void noteHardLinkTo(RoutedPath given) {
        RoutedPath place = given.behindLinks();
        if (isReal(place)) {
            blamed(against(place)).forEach(guard -> guard.watch(Path.of(place.tidy()), describe("createLink", place)));
        }
    }

    /** A thread's own guard, or else those of all running tests, or else of all running classes. */
    private static List<WriteGuard> blamed(List<WriteGuard> guards) {
        if (guards.isEmpty()
                || !guards.get(0).isInForce()
                || ThreadScope.current().bound().contains(guards.get(0))) {
            return guards.stream().limit(1).toList();
        }
        List<WriteGuard> ofTests =
                guards.stream().filter(WriteGuard::isInForceForATest).distinct().toList();
        return ofTests.isEmpty() ? guards.stream().distinct().toList() : ofTests;
    }

    private static String describe(String method, RoutedPath place) {
        return method.replace("createFileExclusively", "create") + " " + Visible.realPath(place.tidy()) + ", at "
                + Callers.line(new Throwable());
    }

    /**
     * A later test may use the real folder. When another thread does, it may as well be late work of the mount's test.
     */
    private void noteAllowed(String method, RoutedPath place) {
        ThreadScope thread = ThreadScope.current();
        for (List<Interception> interceptions : List.of(thread.bound(), thread.inherited())) {
            for (Interception interception : interceptions) {
                if (interception instanceof RealChangeLog log) {
                    log.note(place.tidy());
                }
            }
        }
        MountPoint former = mounts.formerPointOf(place.tidy());
        if (former != null && !isRunningATest() && mounts.forget(former)) {
            logger.warn("The real folder " + former + " is being changed: " + describe(method, place)
                    + ". An earlier test had it mounted, but the thread '"
                    + Thread.currentThread().getName()
                    + "' did not begin under that mount. If this is late work of that test, wait for it there");
        }
    }

    private static boolean isRunningATest() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .anyMatch(name -> name.startsWith("org.junit.") || name.startsWith("org.testng.")));
    }
}
