package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.session.Session;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds where a path leads. For one that no mount concerns, it loads no class and touches no file. */
final class Router {

    private final Claims claims;
    private final ScratchArea area;
    private static final ThreadLocal<Boolean> ASKING = new ThreadLocal<>();

    Router(Claims claims, ScratchArea area) {
        this.claims = claims;
        this.area = area;
    }

    Place locate(String given) {
        String absolute = Spelt.absolute(given);
        String tidy = Spelt.tidy(absolute);
        if (Spelt.isWithin(tidy, area.name())) {
            return Place.real(given, tidy);
        }
        Claim best = null;
        Claim below = null;
        boolean passesThrough = false;
        for (Claim claim : claims.all()) {
            if (claim.covers(tidy)) {
                best = best == null || claim.rank() > best.rank() ? claim : best;
            } else if (Spelt.isWithin(claim.point(), tidy)) {
                below = claim;
            }
            passesThrough |= tidy.length() != absolute.length() && Spelt.after(absolute, claim.point()) != null;
        }
        if (best != null) {
            return mounted(given, absolute, tidy, best);
        }
        if (below != null && isMissing(tidy)) {
            return new Place(given, area.standIn(tidy, below.point()), tidy, null);
        }
        // The mount point need not exist, so the system could not walk through it and out again.
        return passesThrough ? new Place(given, tidy, tidy, null) : Place.real(given, tidy);
    }

    /** The question comes back through the hooks, and is then let through. */
    private boolean isMissing(String directory) {
        if (ASKING.get() != null) {
            return false;
        }
        ASKING.set(true);
        try {
            return Disk.look(Path.of(directory)) == null;
        } finally {
            ASKING.remove();
        }
    }

    private static Place mounted(String given, String absolute, String tidy, Claim claim) {
        Session session = claim.session().get();
        if (!(session.disk() instanceof Scratch scratch)) {
            throw new IllegalStateException("The mount of " + claim.point() + " belongs to another test");
        }
        String inside = tidy.substring(claim.point().length());
        String rest = tidy.length() == absolute.length()
                ? inside
                : Objects.requireNonNull(Spelt.after(absolute, claim.point()));
        return new Place(
                given,
                scratch.name().concat(rest),
                tidy,
                new Place.Mounted(claim.point(), session, scratch, Scratch.pathOf(inside)));
    }

    /** Whether a path is a directory above a mount point, which a rename would take along. */
    boolean holdsAMount(Place place) {
        for (Claim claim : claims.all()) {
            if (!place.isMounted() && Spelt.isWithin(claim.point(), place.tidy())) {
                return true;
            }
        }
        return false;
    }

    /** The name that callers know for a real path which the system has given. A near place decides between two mount points. */
    String shown(String actual, @Nullable Place near) {
        if (!Spelt.isWithin(actual, area.name())) {
            return actual;
        }
        Place.Mounted mount = near == null ? null : near.mount();
        if (mount != null && Spelt.isWithin(actual, mount.scratch().name())) {
            return mount.point() + actual.substring(mount.scratch().name().length());
        }
        for (Claim claim : claims.all()) {
            if (claim.session().get().disk() instanceof Scratch scratch && Spelt.isWithin(actual, scratch.name())) {
                return claim.point() + actual.substring(scratch.name().length());
            }
        }
        return area.meaningOf(actual);
    }
}
