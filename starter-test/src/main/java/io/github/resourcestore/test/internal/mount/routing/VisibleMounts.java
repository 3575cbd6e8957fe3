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

    /** Returns the mounts that are bound to a thread, inherited by it or in force, or null if there are none. */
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
            if (interception instanceof Mount mount
                    && (evenIfRetired || !mount.isRetired())
                    && !mounts.contains(mount)) {
                mounts.add(mount);
            }
        }
    }

    /** Respells a path that reaches a mount point by another name, unless a mount covers the path as it is spelt. */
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

    /** Returns the mounts that cover the path, ordered by {@code Standing} and then by the deepest mount point. */
    List<Mount> covering(String tidy) {
        List<Mount> covering = new ArrayList<>(2);
        for (Mount mount : mounts) {
            if (mount.point().covers(tidy)) {
                covering.add(mount);
            }
        }
        if (covering.size() > 1) {
            // Another thread can change a standing during the sort, so each is read only once.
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

    /** Returns whether the thread is working for the mount's test, class or context, or began under the mount. */
    boolean wasGiven(Mount mount) {
        return bound.contains(mount) || thread.inherited().contains(mount);
    }

    /** Returns whether the thread may be loading a context that does not have its own mounts yet. */
    boolean mayBeLoadingAContext(Mount mount) {
        return !thread.isInTestOrContext()
                && !thread.isDedicated()
                && !(mount.isInForceForATest() && bound.contains(mount));
    }

    /** Returns a mount that is not retired and whose mount point is at or below the path, or null. */
    @Nullable
    Mount below(String tidy) {
        for (Mount mount : mounts) {
            if (!mount.isRetired() && mount.point().isBelow(tidy)) {
                return mount;
            }
        }
        return null;
    }

    /** Returns whether any mount point, even a retired one, is at or below the path. */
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

    /** How strong a mount's claim on this thread is, the strongest first. */
    private enum Standing {
        /**
         * The mount of the test, class or context that the thread works for. It comes first so that a cached context's
         * poller leaves another context's test alone.
         */
        OWN,
        /** Ranks above an inherited mount, because the thread may belong to a pool that contexts share. */
        OF_A_RUNNING_TEST,
        OF_A_RUNNING_CLASS,
        INHERITED,
        ENDED
    }
}
