package io.github.resourcestore.test.internal.mount.routing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.mount.scratch.ScratchRoot;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.text.Callers;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;

/** Finds where a path leads for the calling thread. */
public final class PathRouter {

    /** Set while this thread's file calls are the router's own, or those of a class that it needs loaded. */
    private static final ThreadLocal<boolean[]> UNROUTED = ThreadLocal.withInitial(() -> new boolean[1]);

    private final MountRegistry registry;
    private final ScratchRoot area;
    private final ApplicationLog log = new ApplicationLog();
    private final LinkResolver links = new LinkResolver(this);

    public PathRouter(MountRegistry registry, ScratchRoot area) {
        this.registry = registry;
        this.area = area;
    }

    /** Runs file calls with mounts and guards turned off for the calling thread. */
    public static <T> T unrouted(IoSupplier<T> calls) throws IOException {
        boolean[] flag = UNROUTED.get();
        boolean before = flag[0];
        flag[0] = true;
        try {
            return calls.get();
        } finally {
            flag[0] = before;
        }
    }

    public static boolean isUnrouted() {
        return UNROUTED.get()[0];
    }

    /** Returns whether a path is already in the {@link ScratchRoot}, as when a redirected call meets its hook again. */
    public boolean isScratch(String path) {
        return PathStrings.isWithin(path, area.name());
    }

    /**
     * Returns where a path leads, taking symbolic links into, within and out of mounts into account.
     *
     * @param given the path as the caller spelt it
     * @param use what the call does with the path
     */
    public RoutedPath locate(String given, PathUse use) throws IOException {
        return unrouted(() -> {
            String absolute = PathStrings.absolute(given);
            VisibleMounts mounts = registry.visible();
            if (mounts == null || isScratch(absolute)) {
                return RoutedPath.real(given, given, PathStrings.tidy(absolute));
            }
            RoutedPath byName = byName(given, absolute, use, mounts);
            if (byName.ended() != null
                    || (byName.isMounted() && !byName.files().space().hasLinks())) {
                return byName;
            }
            String followed = links.follow(absolute, use, mounts);
            if (followed.equals(absolute)) {
                return byName;
            }
            RoutedPath byLink = byName(given, followed, use, mounts);
            if (byLink.sharesAMountWith(byName)) {
                // The log has the name that the caller used.
                return byName.servedFrom(Path.of(byLink.actual()));
            }
            if (byLink.ended() != null || byLink.isMounted()) {
                return byLink;
            }
            return byName.isMounted() ? byName.leadingOutTo(byLink) : byName;
        });
    }

    /** Routes a path by its text alone, without following symbolic links. */
    RoutedPath byName(String given, String absolute, PathUse use, VisibleMounts mounts) throws IOException {
        String tidy = mounts.byName(PathStrings.tidy(absolute));
        if (isScratch(tidy)) {
            return RoutedPath.real(given, given, tidy);
        }
        Mount ended = null;
        for (Mount mount : mounts.covering(tidy)) {
            List<String> stack = mounts.mayBeLoadingAContext(mount) ? Callers.classNames() : List.of();
            if (log.isUsing(tidy, use, stack)) {
                return RoutedPath.real(
                        given, area.standInForFile(tidy, mount.point().name()), tidy);
            }
            if (!stack.isEmpty() && !use.changes() && ContextLoading.isReading(stack)) {
                return RoutedPath.real(given, given, tidy);
            }
            Session session = mount.session();
            if (session != null && session.disk() instanceof MountedSessionFiles files) {
                return mounted(given, absolute, tidy, use, mount, session, files);
            }
            ended = mounts.wasGiven(mount) && ended == null ? mount : ended;
        }
        if (ended != null) {
            return new RoutedPath(given, given, tidy, null, ended);
        }
        Mount below = mounts.below(tidy);
        if (below != null && DirectFiles.look(Path.of(tidy)) == null) {
            return RoutedPath.real(given, area.standIn(tidy, below.point().name()), tidy);
        }
        // The path may enter a mount point and leave it by "..". The real folder need not exist, so the system could
        // not walk that way, and gets the tidy path.
        if (PathStrings.hasDots(absolute)) {
            for (Mount mount : mounts.all()) {
                if (!mount.isRetired()
                        && PathStrings.after(absolute, mount.point().name()) != null) {
                    return RoutedPath.real(given, tidy, tidy);
                }
            }
        }
        return RoutedPath.real(given, given, tidy);
    }

    private static RoutedPath mounted(
            String given,
            String absolute,
            String tidy,
            PathUse use,
            Mount mount,
            Session session,
            MountedSessionFiles files)
            throws IOException {
        mount.prepare(session, files);
        ScratchFolder scratch = files.folder();
        String inside = tidy.substring(mount.point().name().length());
        String spelt = tidy.equals(absolute)
                ? null
                : PathStrings.after(absolute, mount.point().name());
        String top = topOf(mount, scratch);
        String actual = top.concat(spelt != null ? spelt : inside);
        StorePath path = ScratchFolder.pathOf(mount.directory(), inside);
        RoutedPath place = NameRules.apply(
                new RoutedPath(
                        given,
                        actual,
                        tidy,
                        new RoutedPath.Mounted(mount, session, files, scratch, path, null, null),
                        null),
                top,
                inside);
        if (session.interceptions().size() > 1) {
            mount.sharedFiles().note(session, place.path(), Path.of(place.actual()), use.changes());
        }
        return place;
    }

    /** Returns the folder in a scratch folder that serves the mount point. */
    private static String topOf(Mount mount, ScratchFolder scratch) {
        return mount.directory().isRoot()
                ? scratch.name()
                : scratch.file(mount.directory()).toString();
    }

    /** Returns whether any mount applies to the calling thread. */
    public boolean hasMounts() throws IOException {
        return unrouted(() -> registry.visible() != null);
    }

    /**
     * Returns whether a path is a real directory above a mount point. Renaming it, or renaming another onto it, would
     * move the real folder behind the mount.
     */
    public boolean holdsAMount(RoutedPath place) throws IOException {
        return unrouted(() -> {
            VisibleMounts mounts = place.isMounted() ? null : registry.visible();
            return mounts != null
                    && mounts.holdsAMount(PathStrings.tidy(links.follow(place.tidy(), PathUse.CHANGE_ENTRY, mounts)));
        });
    }

    /**
     * Creates a real path's parent if that is a missing folder above a mount point. Such a folder seems to exist, so
     * putting something real into it must work.
     */
    public void createMissingParent(RoutedPath place) throws IOException {
        int end = place.tidy().lastIndexOf(PathStrings.SEPARATOR);
        if (place.isMounted() || isScratch(place.actual()) || end <= 0) {
            return;
        }
        unrouted(() -> {
            String parent = place.tidy().substring(0, end);
            VisibleMounts mounts = registry.visible();
            if (mounts != null && !mounts.covers(parent) && mounts.below(parent) != null) {
                DirectFiles.createDirectories(Path.of(parent));
            }
            return parent;
        });
    }

    /** Notes a finished copy or move, because what arrived may be a symbolic link or a folder that holds one. */
    public void noteArrival(RoutedPath from, RoutedPath to) {
        BasicFileAttributes arrived =
                from.sharesAStoreWith(to) ? null : DirectFiles.look(Path.of(to.actual()), NOFOLLOW_LINKS);
        if (arrived != null && !arrived.isRegularFile()) {
            noteLink(to);
        }
    }

    /** Notes that a symbolic link may be at a path, so that routing stops assuming that there is none. */
    public void noteLink(RoutedPath link) {
        if (link.isMounted()) {
            link.files().space().noteLink();
        } else {
            links.forget();
        }
    }

    /**
     * Translates a path that the system has returned, such as a link's target, from the scratch folder back to the path
     * that callers know. Any other path is returned as it is.
     *
     * @param near the path that the call was made on. Its mount is preferred if two mount points show the same file.
     */
    public String shown(String actual, RoutedPath near) {
        if (!isScratch(actual)) {
            return actual;
        }
        if (near.isMounted() && PathStrings.isWithin(actual, topOf(near.mount(), near.scratch()))) {
            return shown(actual, near.mount(), near.scratch());
        }
        VisibleMounts mounts = registry.visible();
        for (Mount mount : mounts == null ? List.<Mount>of() : mounts.all()) {
            Session session = mount.session();
            if (session != null
                    && session.disk() instanceof MountedSessionFiles files
                    && PathStrings.isWithin(actual, topOf(mount, files.folder()))) {
                return shown(actual, mount, files.folder());
            }
        }
        return area.meaningOf(actual);
    }

    private static String shown(String actual, Mount mount, ScratchFolder scratch) {
        return mount.point().name() + actual.substring(topOf(mount, scratch).length());
    }
}
