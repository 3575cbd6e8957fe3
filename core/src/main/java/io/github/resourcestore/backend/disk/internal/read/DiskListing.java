package io.github.resourcestore.backend.disk.internal.read;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Lists directories, and leaves out the entries that the store could not read by their listed path. */
public final class DiskListing {

    private static final Log logger = LogFactory.getLog(DiskListing.class);

    private final PathResolver paths;
    private final FileSystemTraits traits;

    public DiskListing(PathResolver paths, FileSystemTraits traits) {
        this.paths = paths;
        this.traits = traits;
    }

    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        List<ResourceInfo> listed = new ArrayList<>();
        for (Child child : children(directory, paths.resolve(directory), "")) {
            if (child.entry.isFile()) {
                listed.add(child.entry.info(child.path));
            } else if (holdsFiles(child.path, child.entry)) {
                listed.add(ResourceInfo.directory(child.path.toString()));
            }
        }
        return listed.iterator();
    }

    /**
     * Lazily finds the matching files that sort after a cursor.
     *
     * @param cursor a path, or empty to find all matches
     */
    public Iterator<ResourceInfo> find(PathPattern pattern, String cursor) throws IOException {
        Deque<Child> pending =
                new ArrayDeque<>(children(pattern.directory(), paths.resolve(pattern.directory()), cursor));
        return Stream.generate(() -> nextMatch(pending, pattern, cursor))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .iterator();
    }

    private Optional<ResourceInfo> nextMatch(Deque<Child> pending, PathPattern pattern, String cursor) {
        for (Child child = pending.poll(); child != null; child = pending.poll()) {
            if (child.entry.isFile()) {
                if (StorePath.LISTING_ORDER.compare(child.sortKey, cursor) > 0 && pattern.matches(child.sortKey)) {
                    return Optional.of(child.entry.info(child.path));
                }
            } else if (pattern.mayMatchBelow(child.path.toString())) {
                try {
                    List<Child> below = children(child.path, child.entry, cursor);
                    Collections.reverse(below);
                    below.forEach(pending::push);
                } catch (NotDirectoryException ex) {
                    // The directory was removed after it was seen, and a file has taken its name.
                } catch (AccessDeniedException ex) {
                    warn(child.entry.file(), "permission denied");
                } catch (IOException ex) {
                    throw new UncheckedIOException(ex);
                }
            }
        }
        return Optional.empty();
    }

    public boolean holdsFiles(StorePath path, DiskEntry directory) throws IOException {
        return paths.readDirectory(path, directory, current -> anyFileIn(path, current));
    }

    private boolean anyFileIn(StorePath path, DiskEntry directory) throws IOException {
        try {
            return DirectoryEntries.any(directory.file(), file -> {
                Child child = child(path, directory, file);
                return child != null && (child.entry.isFile() || holdsFiles(child.path, child.entry));
            });
        } catch (NotDirectoryException ex) {
            return false;
        } catch (AccessDeniedException ex) {
            // For example, lost+found at the top of a volume.
            warn(directory.file(), "permission denied");
            return false;
        }
    }

    private List<Child> children(StorePath path, DiskEntry directory, String cursor) throws IOException {
        return paths.readDirectory(path, directory, current -> read(path, current, cursor));
    }

    /**
     * Kubernetes keeps a volume's files in directories whose names start with two dots, points {@code ..data} at the
     * current one, and links each file from the top. Only those links are the volume's content.
     */
    public static List<Path> withoutVolumeInternals(List<Path> entries) {
        boolean projected = entries.stream().anyMatch(entry -> entry.endsWith("..data") && Files.isSymbolicLink(entry));
        Predicate<Path> internal =
                entry -> DirectoryEntries.nameOf(entry).startsWith("..") && !Files.isRegularFile(entry, NOFOLLOW_LINKS);
        return projected ? entries.stream().filter(internal.negate()).toList() : entries;
    }

    private List<Child> read(StorePath path, DiskEntry directory, String cursor) throws IOException {
        List<Child> children = new ArrayList<>();
        if (directory.isDirectory()) {
            for (Path file : withoutVolumeInternals(DirectoryEntries.list(directory.file()))) {
                Child child = isWhollyBefore(cursor, path, file) ? null : child(path, directory, file);
                if (child != null) {
                    children.add(child);
                }
            }
        }
        children.sort(Comparator.comparing(Child::sortKey, StorePath.LISTING_ORDER));
        return children;
    }

    /**
     * Whether an entry, and anything below it, sorts before the cursor. The name alone decides, for a file or a
     * directory, so no attributes are read.
     */
    private static boolean isWhollyBefore(String cursor, StorePath directory, Path entry) {
        if (cursor.isEmpty()) {
            return false;
        }
        String below = directory.prefix() + entry.getFileName() + "/";
        return StorePath.LISTING_ORDER.compare(below, cursor) < 0 && !cursor.startsWith(below);
    }

    private @Nullable Child child(StorePath path, DiskEntry directory, Path file) throws IOException {
        StorePath childPath = address(path, file);
        if (childPath == null) {
            return null;
        }
        try {
            DiskEntry entry = paths.step(directory, DirectoryEntries.nameOf(file));
            if (entry.isFile() || (entry.isDirectory() && !entry.loops())) {
                return new Child(childPath, entry, entry.isFile() ? childPath.toString() : childPath.prefix());
            }
            if (entry.obstacle() != null) {
                warn(file, entry.obstacle());
            }
        } catch (InvalidPathException ex) {
            warn(file, ex.getReason());
        }
        return null;
    }

    /** Returns an entry's store path, or null if its name is reserved or no path can express it. */
    @Nullable
    public StorePath address(StorePath directory, Path file) throws IOException {
        String name = DirectoryEntries.nameOf(file);
        if (name.startsWith(StorePath.RESERVED_PREFIX)) {
            return null;
        }
        boolean undecodable = name.indexOf('\uFFFD') >= 0 || name.indexOf('?') >= 0;
        try {
            if (!undecodable || file.resolveSibling(name).equals(file)) {
                return directory.child(name);
            }
        } catch (InvalidPathException ex) {
            if (!undecodable || traits.namesAreUtf8()) {
                warn(file, ex.getReason());
                return null;
            }
        }
        // Under the wrong locale a good file would silently go missing, so that is an error.
        if (!traits.namesAreUtf8()) {
            throw new IOException("found " + file.toUri() + ", but " + FileSystemTraits.localeProblem());
        }
        warn(file, "its name is not valid UTF-8");
        return null;
    }

    /** Logs a skipped entry. The path is given as a URI, which keeps control characters out of the log. */
    private static void warn(Path file, String reason) {
        logger.warn("Skipping " + file.toUri() + ": " + reason);
    }

    private record Child(StorePath path, DiskEntry entry, String sortKey) {}
}
