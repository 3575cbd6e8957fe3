package io.github.resourcestore.backend.disk.internal.path;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OpenReaders;
import io.github.resourcestore.backend.disk.internal.fs.Retry;
import io.github.resourcestore.internal.IoFunction;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows a path one name at a time, so that no link leads out of the root or the scope. */
public final class PathResolver {

    private final DiskEntry top;
    private final FileSystemTraits traits;
    private final CaseCollisionCheck caseCheck;

    public PathResolver(Path root, FileSystemTraits traits) {
        this.top = new DiskEntry(root, null, null, null, null, root);
        this.traits = traits;
        this.caseCheck = new CaseCollisionCheck(traits);
    }

    /**
     * Resolves a path. During the walk, a link can be repointed and its old target removed. So an entry behind a link
     * counts as missing only if two walks miss it in the same place.
     */
    public DiskEntry resolve(StorePath path) throws IOException {
        return Retry.onRace(attempt -> {
            DiskEntry first = walk(path);
            DiskEntry entry = first.attributes() == null && first.isReachedByLink() ? walk(path) : first;
            return Optional.of(entry)
                    .filter(found -> found.attributes() != null || found.file().equals(first.file()));
        });
    }

    /**
     * Reads a directory, and retries if a link on the way was repointed meanwhile, because the old directory may have
     * been half removed.
     */
    public <T> T readDirectory(StorePath path, DiskEntry directory, IoFunction<DiskEntry, T> read) throws IOException {
        return Retry.onRace(attempt -> {
            DiskEntry entry = attempt == 1 ? directory : resolve(path);
            T result = read.apply(entry);
            boolean same = !entry.isReachedByLink() || resolve(path).file().equals(entry.file());
            return same ? Optional.of(result) : Optional.empty();
        });
    }

    private DiskEntry walk(StorePath path) throws IOException {
        int scopeDepth = path.scope().names().size();
        DiskEntry entry = top;
        int depth = 0;
        for (String name : path.names()) {
            entry = step(entry, name);
            if (++depth == scopeDepth) {
                entry = unlessSpeltDifferently(entry).asBoundary();
            }
        }
        return entry;
    }

    /**
     * Refuses an entry that is about to be changed, if its name on disk differs in case or Unicode form.
     *
     * @return the path as it is spelt on disk
     */
    public Path requireOwnSpelling(DiskEntry entry) throws IOException {
        return caseCheck.require(entry);
    }

    /**
     * Treats a scope's directory as absent if it is spelt differently on disk: the view of "Alice" must not show the
     * files of "alice".
     */
    private DiskEntry unlessSpeltDifferently(DiskEntry scope) throws IOException {
        try {
            caseCheck.require(scope);
            return scope;
        } catch (FileAlreadyExistsException ex) {
            return absent(scope.name(), Objects.requireNonNull(scope.parent()), null, ex.getReason());
        }
    }

    /**
     * Returns where the file would be if no link or unusual name is on the way. Nothing is checked, so use the result
     * only to choose between two strategies that are both safe.
     */
    public Optional<Path> guess(StorePath path) {
        try {
            return Optional.of(top.file().resolve(path.toString()));
        } catch (InvalidPathException ex) {
            return Optional.empty();
        }
    }

    public DiskEntry existingFile(StorePath path) throws IOException {
        DiskEntry entry = resolve(path);
        if (!entry.isFile()) {
            String reason = Files.exists(top.file()) ? null : "no such file, and the store's folder does not exist";
            throw new NoSuchFileException(path.toString(), null, reason);
        }
        return entry;
    }

    /** Resolves one name in a directory, and follows it if it is a link that stays within the boundary. */
    public DiskEntry step(DiskEntry parent, String name) throws IOException {
        Path file = traits.child(parent.file(), name);
        if (!parent.isDirectory()) {
            String obstacle = parent.isFile()
                    ? "'" + top.file().relativize(parent.file()) + "' is a file, so it cannot be a directory too"
                    : parent.obstacle();
            return absent(file, parent, null, obstacle);
        }
        try {
            BasicFileAttributes attributes = OpenReaders.opening(file, () -> DirectoryEntries.attributes(file));
            boolean link = DirectoryEntries.isLink(file, attributes);
            String realName = OpenReaders.opening(file, () -> traits.realName(file, name, link));
            if (!realName.equals(name)) {
                return absent(file, parent, null, CaseCollisionCheck.clash(name, realName));
            }
            return link ? follow(file, parent) : present(file, attributes, parent, null);
        } catch (NoSuchFileException ex) {
            return absent(file, parent, null, null);
        }
    }

    /**
     * Follows a link, with retries: resolving a chain takes several calls, and a link that is swapped between two of
     * them looks broken.
     */
    private DiskEntry follow(Path link, DiskEntry parent) throws IOException {
        return Retry.onRace(attempt -> {
            try {
                return Optional.of(followOnce(link, parent));
            } catch (NoSuchFileException ex) {
                // Files.exists resolves the whole chain in one system call, so it rarely meets a swap, and hardly ever
                // twice.
                boolean isBroken = attempt == Retry.LAST_ATTEMPT || (attempt > 2 && !Files.exists(link));
                return isBroken ? Optional.of(broken(link, parent)) : Optional.empty();
            }
        });
    }

    private static DiskEntry broken(Path link, DiskEntry parent) {
        return absent(link, parent, link, "'" + link.getFileName() + "' is a symbolic link that leads nowhere");
    }

    private DiskEntry followOnce(Path link, DiskEntry parent) throws IOException {
        String name = DirectoryEntries.nameOf(link);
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
        return present(parent.boundary().resolve(inside), DirectoryEntries.attributes(real), parent, link);
    }

    private DiskEntry present(Path file, BasicFileAttributes attributes, DiskEntry parent, @Nullable Path link) {
        return traits.isFile(attributes) || attributes.isDirectory()
                ? new DiskEntry(file, attributes, parent, link, null, parent.boundary())
                : absent(file, parent, link, "'" + file.getFileName() + "' is a pipe, a socket or a device");
    }

    private static DiskEntry absent(Path file, DiskEntry parent, @Nullable Path link, @Nullable String obstacle) {
        return new DiskEntry(file, null, parent, link, obstacle, parent.boundary());
    }
}
