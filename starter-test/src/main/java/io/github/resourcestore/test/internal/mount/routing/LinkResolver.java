package io.github.resourcestore.test.internal.mount.routing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows symbolic links as the system would, but stops at a mount point, so that it never looks into the real folder.
 */
final class LinkResolver {

    /** The most links that are followed in one path, as in Linux. */
    private static final int MOST_LINKS = 40;

    private static final int MOST_KEPT = 20_000;
    private static final FileSystem DEFAULT = FileSystems.getDefault();

    /**
     * A cache of real paths with no link in them. Only reads trust it, since another process may make a link at any
     * time.
     */
    private final Set<String> plain = ConcurrentHashMap.newKeySet();

    private final PathRouter router;

    LinkResolver(PathRouter router) {
        this.router = router;
    }

    /** Clears the cache, because a link may have appeared at a cached path. */
    void forget() {
        plain.clear();
    }

    /** Returns the absolute path that the given path leads to. A final link is followed only if the use says so. */
    String follow(String absolute, PathUse use, VisibleMounts mounts) throws IOException {
        if (!use.changes() && plain.contains(absolute)) {
            return absolute;
        }
        String path = absolute;
        int links = 0;
        for (int end = nextEnd(path, path.indexOf(PathStrings.SEPARATOR)); end > 0; end = nextEnd(path, end)) {
            String entry = mounts.byName(PathStrings.tidy(path.substring(0, end)));
            RoutedPath inside = mounts.covers(entry) ? router.byName(entry, entry, PathUse.READ_ENTRY, mounts) : null;
            if (inside != null && !(inside.isMounted() && inside.files().space().hasLinks())) {
                if (PathStrings.hasDots(path.substring(end))) {
                    // The rest of the path may leave the mount by "..", and come back through a link.
                    continue;
                }
                return entry.concat(path.substring(end));
            }
            if (end == path.length() && !use.followsLinks()) {
                break;
            }
            String target = inside != null ? targetInMount(inside) : realTarget(entry, links == 0, use);
            if (target != null && links++ < MOST_LINKS) {
                path = DEFAULT.getPath(entry).resolveSibling(target).toString().concat(path.substring(end));
                end = path.indexOf(PathStrings.SEPARATOR);
            }
        }
        return path;
    }

    /** Returns the index at which the name after a separator ends, or -1 if no name follows. */
    private static int nextEnd(String path, int separator) {
        if (separator < 0 || separator >= path.length() - 1) {
            return -1;
        }
        int next = path.indexOf(PathStrings.SEPARATOR, separator + 1);
        return next < 0 ? path.length() : next;
    }

    private @Nullable String targetInMount(RoutedPath entry) {
        String target = targetOf(entry.actual());
        return target == null ? null : router.shown(target, entry);
    }

    private @Nullable String realTarget(String entry, boolean plainSoFar, PathUse use) {
        if (!use.changes() && plain.contains(entry)) {
            return null;
        }
        String target = targetOf(entry);
        if (target != null && plain.contains(entry)) {
            forget();
        } else if (target == null && plainSoFar) {
            if (plain.size() >= MOST_KEPT) {
                forget();
            }
            plain.add(entry);
        }
        return target;
    }

    private static @Nullable String targetOf(String entry) {
        try {
            Path path = DEFAULT.getPath(entry);
            BasicFileAttributes attributes = DirectFiles.look(path, NOFOLLOW_LINKS);
            return attributes != null && attributes.isSymbolicLink()
                    ? DirectFiles.PROVIDER.readSymbolicLink(path).toString()
                    : null;
        } catch (IOException | InvalidPathException ex) {
            return null;
        }
    }
}
