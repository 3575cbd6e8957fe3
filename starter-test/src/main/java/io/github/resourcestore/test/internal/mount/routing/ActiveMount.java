package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.session.Session;
import java.util.List;
import java.util.function.Supplier;

/**
 * A mount that is in force.
 *
 * @param point absolute and tidy
 * @param real what stays real below it
 * @param exclusive whether it is a test's, which others wait for. That of a start-up or a {@code @BeforeAll} method waits
 *     for nobody, since it holds Spring's context cache; where a test has the place, only its own thread sees it.
 * @param session the session that a call on the current thread belongs to
 */
public record ActiveMount(
        String point, List<String> real, Thread owner, boolean exclusive, Supplier<Session> session, Throwable made) {

    boolean covers(String tidy) {
        return PathStrings.isWithin(tidy, point) && !PathStrings.isWithinAny(tidy, real);
    }

    boolean overlaps(ActiveMount other) {
        return PathStrings.isWithin(point, other.point) || PathStrings.isWithin(other.point, point);
    }

    /** Of two that cover a path, the higher one serves it. */
    long rank() {
        long standing = exclusive ? 1 : owner.equals(Thread.currentThread()) ? 2 : 0;
        return (standing << 32) + point.length();
    }
}
