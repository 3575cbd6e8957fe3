package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows a path one name at a time, so that no link leads out of the root or the scope. */
final class Locator {

    private static final int ATTEMPTS = 100;

    private final DiskEntry top;
    private final Platform platform;
    private final Spelling spelling;

    Locator(Path root, Platform platform, Spelling spelling) {
        this.top = new DiskEntry(root, null, null, null, null, root);
        this.platform = platform;
        this.spelling = spelling;
    }

    /** A link can be pointed elsewhere, and its old target removed, on the way. Only two misses in one place count. */
    DiskEntry locate(StorePath path) throws IOException {
        DiskEntry entry = walk(path);
        for (int attempt = 1; attempt < ATTEMPTS && entry.attributes() == null && entry.isReachedByLink(); attempt++) {
            Path missed = entry.file();
            entry = walk(path);
            if (entry.file().equals(missed)) {
                break;
            }
        }
        return entry;
    }

    private DiskEntry walk(StorePath path) throws IOException {
        int scopeDepth = path.scope().names().size();
        DiskEntry entry = top;
        int depth = 0;
        for (String name : path.names()) {
            entry = step(entry, name);
            if (++depth == scopeDepth) {
                entry = unlessTwin(entry).asBoundary();
            }
        }
        return entry;
    }

    /** The view of "Alice" must not show the files of "alice". */
    private DiskEntry unlessTwin(DiskEntry scope) throws IOException {
        try {
            spelling.require(scope);
            return scope;
        } catch (FileAlreadyExistsException ex) {
            return absent(scope.name(), Objects.requireNonNull(scope.parent()), null, ex.getReason());
        }
    }

    /** A quick guess that checks nothing, and so may only choose between two ways of doing something. */
    boolean seemsTaken(StorePath path) {
        try {
            return Files.exists(top.file().resolve(path.toString()));
        } catch (InvalidPathException ex) {
            return true;
        }
    }

    DiskEntry existingFile(StorePath path) throws IOException {
        DiskEntry entry = locate(path);
        if (!entry.isFile()) {
            throw new NoSuchFileException(
                    path.toString(),
                    null,
                    Files.exists(top.file()) ? null : "no such file, and the store's folder does not exist");
        }
        return entry;
    }

    DiskEntry step(DiskEntry parent, String name) throws IOException {
        Path file = platform.child(parent.file(), name);
        if (!parent.isDirectory()) {
            String obstacle = parent.isFile()
                    ? "'" + top.file().relativize(parent.file()) + "' is a file, so it cannot be a directory too"
                    : parent.obstacle();
            return absent(file, parent, null, obstacle);
        }
        try {
            BasicFileAttributes attributes = attributes(file);
            boolean link = isLink(file, attributes);
            String realName = platform.realName(file, name, link);
            if (!realName.equals(name)) {
                return absent(file, parent, null, Spelling.clash(name, realName));
            }
            return link ? follow(file, parent) : present(file, attributes, parent, null);
        } catch (NoSuchFileException ex) {
            return absent(file, parent, null, null);
        }
    }

    static BasicFileAttributes attributes(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }

    static @Nullable BasicFileAttributes attributesIfExists(Path file) throws IOException {
        try {
            return attributes(file);
        } catch (NoSuchFileException ex) {
            return null;
        }
    }

    /** On Windows, a junction is a directory that is also "other". So is a cloud folder, which leads nowhere else. */
    static boolean isLink(Path file, BasicFileAttributes attributes) {
        if (!attributes.isDirectory() || !attributes.isOther()) {
            return attributes.isSymbolicLink();
        }
        try {
            Path directory = Objects.requireNonNull(file.getParent()).toRealPath();
            return !file.toRealPath().equals(directory.resolve(file.getFileName()));
        } catch (IOException ex) {
            return true;
        }
    }

    /** Resolving a chain of links takes several steps, and a swap between two of them looks like a broken link. */
    private DiskEntry follow(Path link, DiskEntry parent) throws IOException {
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            try {
                return followOnce(link, parent);
            } catch (NoSuchFileException ex) {
                // The system resolves the whole chain in one call, so it rarely meets a swap, and hardly ever twice.
                if (!Files.exists(link) && attempt > 2) {
                    break;
                }
            }
        }
        return broken(link, parent);
    }

    private static DiskEntry broken(Path link, DiskEntry parent) {
        return absent(link, parent, link, "'" + link.getFileName() + "' is a symbolic link that leads nowhere");
    }

    private DiskEntry followOnce(Path link, DiskEntry parent) throws IOException {
        String name = String.valueOf(link.getFileName());
        Path real;
        try {
            real = link.toRealPath();
        } catch (NoSuchFileException ex) {
            throw ex;
        } catch (IOException ex) {
            return broken(link, parent);
        }
        Path boundary = parent.boundary().toRealPath();
        if (!real.startsWith(boundary)) {
            throw new InvalidPathException(name, "'" + name + "' is a symbolic link that leads outside the store");
        }
        Path inside = boundary.relativize(real);
        if (inside.toString().contains(StorePath.RESERVED_PREFIX)) {
            throw new InvalidPathException(name, "'" + name + "' is a symbolic link to a reserved name");
        }
        return present(parent.boundary().resolve(inside), attributes(real), parent, link);
    }

    private DiskEntry present(Path file, BasicFileAttributes attributes, DiskEntry parent, @Nullable Path link) {
        return platform.isFile(attributes) || attributes.isDirectory()
                ? new DiskEntry(file, attributes, parent, link, null, parent.boundary())
                : absent(file, parent, link, "'" + file.getFileName() + "' is a pipe, a socket or a device");
    }

    private static DiskEntry absent(Path file, DiskEntry parent, @Nullable Path link, @Nullable String obstacle) {
        return new DiskEntry(file, null, parent, link, obstacle, parent.boundary());
    }
}
