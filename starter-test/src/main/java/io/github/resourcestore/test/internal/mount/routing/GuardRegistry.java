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
 * Decides whether a change to the real disk may go ahead. It is refused if a guard forbids it, or if it comes from a
 * thread that began under a mount of that path which has since ended.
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

    /** Registers a guard that comes into force, and returns the action that unregisters it. */
    Runnable raise(WriteGuard guard) {
        up.add(guard);
        return () -> up.remove(guard);
    }

    /** Returns whether any guard applies to the calling thread. */
    public boolean areUp() {
        return !judges().isEmpty();
    }

    /** Returns whether a change to the path would be refused, without recording an attempt. */
    public boolean forbid(RoutedPath given) {
        RoutedPath place = given.behindLinks();
        return isReal(place) && (place.ended() != null || !against(place).isEmpty());
    }

    private boolean isReal(RoutedPath place) {
        return !place.isMounted() && !PathStrings.isWithin(place.actual(), area.name());
    }

    /**
     * Returns the guards that apply to the calling thread. A test's or a class's own thread answers to that test's or
     * class's guards. Any other thread could be working for any running test, so it answers to all guards in force.
     * While there are none, it answers to the guards that it began under.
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

    /**
     * Returns the guards that refuse a change, or none if it is allowed. One applicable guard is enough to allow it,
     * and Boot may always open a log file.
     */
    private List<WriteGuard> against(RoutedPath place) {
        List<WriteGuard> judges = judges();
        return judges.isEmpty()
                        || judges.stream().anyMatch(guard -> guard.allows(place.tidy()))
                        || ApplicationLog.isBeingOpened()
                ? List.of()
                : judges;
    }

    /**
     * Checks a change that is about to be made. A guard also records a refusal and fails the test at its end, since
     * libraries swallow exceptions.
     *
     * @param method the name of the call, for the message
     * @throws AccessDeniedException if the change is refused
     */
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

    /**
     * Has the guards watch a real file that is getting a hard link, so that a change through the link fails the test
     * later. Making the link is allowed, since it may be used only for reading.
     */
    public void noteHardLinkTo(RoutedPath given) {
        RoutedPath place = given.behindLinks();
        if (isReal(place)) {
            blamed(against(place)).forEach(guard -> guard.watch(Path.of(place.tidy()), describe("createLink", place)));
        }
    }

    /**
     * Picks the guards that record a refusal: the thread's own, or else those of all running tests, or else those of
     * all running classes.
     */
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
     * Reports an allowed change to the thread's {@link RealChangeLog}, and warns once if it is in a folder that was
     * mounted earlier. A later test may use that real folder, so its thread gets no warning. Any other thread could be
     * doing late work for the test that had the mount.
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
