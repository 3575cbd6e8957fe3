package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** Follows a path one name at a time, so that no link leads out of the root or the scope. */
final class Locator {

    private final DiskEntry top;
    private final Platform platform;

    Locator(Path root, Platform platform) {
        this.top = new DiskEntry(root, null, null, null, null, root);
        this.platform = platform;
    }

    DiskEntry locate(StorePath path) throws IOException {
        int scopeDepth = path.scope().names().size();
        DiskEntry entry = top;
        int depth = 0;
        for (String name : path.names()) {
            entry = step(entry, name);
            if (++depth == scopeDepth) {
                entry = entry.asBoundary();
            }
        }
        return entry;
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
            String realName = platform.realName(file, name, isLink(attributes));
            if (!realName.equals(name)) {
                return absent(
                        file,
                        parent,
                        null,
                        "this file system cannot tell '" + name + "' from the existing '" + realName + "'");
            }
            return isLink(attributes) ? follow(file, parent) : present(file, attributes, parent, null);
        } catch (NoSuchFileException ex) {
            return absent(file, parent, null, null);
        }
    }

    static BasicFileAttributes attributes(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }

    /** A Windows junction reports itself as a directory that is also "other". */
    static boolean isLink(BasicFileAttributes attributes) {
        return attributes.isSymbolicLink() || (attributes.isDirectory() && attributes.isOther());
    }

    private DiskEntry follow(Path link, DiskEntry parent) throws IOException {
        String name = String.valueOf(link.getFileName());
        Path real;
        try {
            real = link.toRealPath();
        } catch (IOException ex) {
            return absent(link, parent, link, "'" + name + "' is a symbolic link that leads nowhere");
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

    private static DiskEntry present(Path file, BasicFileAttributes attributes, DiskEntry parent, @Nullable Path link) {
        return attributes.isRegularFile() || attributes.isDirectory()
                ? new DiskEntry(file, attributes, parent, link, null, parent.boundary())
                : absent(file, parent, link, "'" + file.getFileName() + "' is a pipe, a socket or a device");
    }

    private static DiskEntry absent(Path file, DiskEntry parent, @Nullable Path link, @Nullable String obstacle) {
        return new DiskEntry(file, null, parent, link, obstacle, parent.boundary());
    }
}
