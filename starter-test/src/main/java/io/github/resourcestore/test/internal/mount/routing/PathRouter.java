package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchArea;
import io.github.resourcestore.test.internal.mount.scratch.ScratchBackend;
import io.github.resourcestore.test.internal.session.Session;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds where a path leads. For one that no mount concerns, it loads no class and touches no file. */
public final class PathRouter {

    private final MountRegistry claims;
    private final ScratchArea area;
    private static final ThreadLocal<Boolean> ASKING = new ThreadLocal<>();

    public PathRouter(MountRegistry claims, ScratchArea area) {
        this.claims = claims;
        this.area = area;
    }

    public RoutedPath locate(String given) {
        String absolute = PathStrings.absolute(given);
        String tidy = PathStrings.tidy(absolute);
        if (PathStrings.isWithin(tidy, area.name())) {
            return RoutedPath.real(given, tidy);
        }
        ActiveMount best = null;
        ActiveMount below = null;
        boolean passesThrough = false;
        for (ActiveMount claim : claims.all()) {
            if (claim.covers(tidy)) {
                best = best == null || claim.rank() > best.rank() ? claim : best;
            } else if (PathStrings.isWithin(claim.point(), tidy)) {
                below = claim;
            }
            passesThrough |= tidy.length() != absolute.length() && PathStrings.after(absolute, claim.point()) != null;
        }
        if (best != null) {
            return mounted(given, absolute, tidy, best);
        }
        if (below != null && isMissing(tidy)) {
            return new RoutedPath(given, area.standIn(tidy, below.point()), tidy, null);
        }
        // The mount point need not exist, so the system could not walk through it and out again.
        return passesThrough ? new RoutedPath(given, tidy, tidy, null) : RoutedPath.real(given, tidy);
    }

    /** The question comes back through the hooks, and is then let through. */
    private boolean isMissing(String directory) {
        if (ASKING.get() != null) {
            return false;
        }
        ASKING.set(true);
        try {
            return DirectFiles.look(Path.of(directory)) == null;
        } finally {
            ASKING.remove();
        }
    }

    private static RoutedPath mounted(String given, String absolute, String tidy, ActiveMount claim) {
        Session session = claim.session().get();
        if (!(session.disk() instanceof ScratchBackend scratch)) {
            throw new IllegalStateException("The mount of " + claim.point() + " belongs to another test");
        }
        String inside = tidy.substring(claim.point().length());
        String rest = tidy.length() == absolute.length()
                ? inside
                : Objects.requireNonNull(PathStrings.after(absolute, claim.point()));
        return new RoutedPath(
                given,
                scratch.name().concat(rest),
                tidy,
                new RoutedPath.Mounted(claim.point(), session, scratch, ScratchBackend.pathOf(inside)));
    }

    /** Whether a path is a directory above a mount point, which a rename would take along. */
    public boolean holdsAMount(RoutedPath place) {
        for (ActiveMount claim : claims.all()) {
            if (!place.isMounted() && PathStrings.isWithin(claim.point(), place.tidy())) {
                return true;
            }
        }
        return false;
    }

    /** The name that callers know for a real path which the system has given. A near place decides between two mount points. */
    public String shown(String actual, @Nullable RoutedPath near) {
        if (!PathStrings.isWithin(actual, area.name())) {
            return actual;
        }
        RoutedPath.Mounted mount = near == null ? null : near.mount();
        if (mount != null && PathStrings.isWithin(actual, mount.scratch().name())) {
            return mount.point() + actual.substring(mount.scratch().name().length());
        }
        for (ActiveMount claim : claims.all()) {
            if (claim.session().get().disk() instanceof ScratchBackend scratch
                    && PathStrings.isWithin(actual, scratch.name())) {
                return claim.point() + actual.substring(scratch.name().length());
            }
        }
        return area.meaningOf(actual);
    }
}
