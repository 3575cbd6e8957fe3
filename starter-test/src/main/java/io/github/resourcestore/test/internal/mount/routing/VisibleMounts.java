package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.session.Interception;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The mounts that concern one thread at one moment, and which of them serves a path. */
final class VisibleMounts {

    private final List<Mount> mounts = new ArrayList<>(4);
    private final ThreadScope thread;
    private final List<Interception> bound;

    private VisibleMounts(ThreadScope thread, List<Interception> bound) {
        this.thread = thread;
        this.bound = bound;
    }

    /** Null if there are none. */
    static @Nullable VisibleMounts of(List<Mount> inForce, ThreadScope thread) {
        List<Interception> bound = thread.bound();
        if (inForce.isEmpty() && bound.isEmpty() && thread.inherited().isEmpty()) {
            return null;
        }
        VisibleMounts visible = new VisibleMounts(thread, bound);
        visible.add(bound, true);
        visible.add(thread.inherited(), true);
        visible.add(inForce, false);
        return visible.mounts.isEmpty() ? null : visible;
    }

    private void add(List<? extends Interception> interceptions, boolean evenIfRetired) {
        for (Interception interception : interceptions) {
            if (interception instanceof Mount mount && (evenIfRetired || !mount.isRetired()) && !mounts.contains(mount)) {
                mounts.add(mount);
            }
        }
    }

    /** A path that a mount covers under its second name is spelt with the first. */
    String byName(String tidy) {
        for (Mount mount : mounts) {
            String named = mount.byName(tidy);
            if (!named.equals(tidy)) {
                return covers(tidy) ? tidy : named;
            }
        }
        return tidy;
    }

    boolean covers(String tidy) {
        return !covering(tidy).isEmpty();
    }

    /** The best standing comes first, and among equals the innermost. */
    List<Mount> covering(String tidy) {
        List<Mount> covering = new ArrayList<>(2);
        for (Mount mount : mounts) {
            if (mount.point().covers(tidy)) {
                covering.add(mount);
            }
        }
        if (covering.size() > 1) {
            // A standing can change at any moment, so it is asked for once.
            Map<Mount, Standing> standings = new HashMap<>();
            covering.forEach(mount -> standings.put(mount, standingOf(mount)));
            covering.sort(Comparator.<Mount, Standing>comparing(standings::get)
                    .thenComparing(mount -> -mount.point().name().length()));
        }
        return covering;
    }

    private Standing standingOf(Mount mount) {
        if (mount.isRetired()) {
            return Standing.ENDED;
        }
        if (bound.contains(mount) || (thread.isDedicated() && thread.inherited().contains(mount))) {
            return Standing.OWN;
        }
        if (mount.isInForceForATest()) {
            return Standing.OF_A_RUNNING_TEST;
        }
        return mount.isInForce() ? Standing.OF_A_RUNNING_CLASS : Standing.INHERITED;
    }

    /** Whether the thread works for the mount, or began under it. */
    boolean wasGiven(Mount mount) {
        return bound.contains(mount) || thread.inherited().contains(mount);
    }

    /** Whether the thread may be loading a context, whose own mounts are still to come. */
    boolean mayBeLoadingAContext(Mount mount) {
        return !thread.isInTestOrContext()
                && !thread.isDedicated()
                && !(mount.isInForceForATest() && bound.contains(mount));
    }

    /** One whose point is at or below a path. */
    @Nullable
    Mount below(String tidy) {
        for (Mount mount : mounts) {
            if (!mount.isRetired() && mount.point().isBelow(tidy)) {
                return mount;
            }
        }
        return null;
    }

    /** Whether a path lies above a mount point, which a rename would take along. */
    boolean holdsAMount(String tidy) {
        for (Mount mount : mounts) {
            if (mount.point().isBelow(tidy)) {
                return true;
            }
        }
        return false;
    }

    List<Mount> all() {
        return mounts;
    }

    private enum Standing {
        /** Of what the thread works for. So the poller of a cached context leaves another context's test alone. */
        OWN,
        /** It comes before what the thread inherited, because the thread may belong to a pool that contexts share. */
        OF_A_RUNNING_TEST,
        OF_A_RUNNING_CLASS,
        INHERITED,
        ENDED
    }
}
