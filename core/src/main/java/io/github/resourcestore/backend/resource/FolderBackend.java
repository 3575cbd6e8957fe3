package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.DiskBackend;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A folder on the class path. Unlike a store on disk, it follows a symbolic link wherever that leads, as the class
 * loader does: Bazel and Nix make a link of every resource.
 */
final class FolderBackend extends ReadOnlyBackend {

    private final Path root;
    private final DiskBackend disk;

    FolderBackend(Path root) {
        this.root = root;
        this.disk = new DiskBackend(root);
    }

    @Override
    public String location() {
        return disk.location();
    }

    @Override
    public URI uri(StorePath path) {
        return disk.uri(path);
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return following(path, StorageBackend::stat).map(file -> renamed(file, path.toString()));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return following(path, (backend, there) -> backend.read(there, offset, length));
    }

    /**
     * Runs a query on the disk back end. If that refuses the path because of a symbolic link, the query is repeated on
     * a back end that is rooted where the link leads.
     */
    private <T> T following(StorePath path, Query<T> query) throws IOException {
        try {
            return query.ask(disk, path);
        } catch (InvalidPathException refusal) {
            Path entry = root;
            StorePath rest = path;
            for (String name : path.names()) {
                entry = entry.resolve(name);
                rest = StorePath.of(rest.toString().substring(name.length()));
                if (Files.isSymbolicLink(entry)) {
                    Path target = entry.toRealPath();
                    return Files.isDirectory(target)
                            ? new FolderBackend(target).following(rest, query)
                            : query.ask(
                                    new DiskBackend(Objects.requireNonNull(target.getParent())),
                                    StorePath.ROOT
                                            .child(String.valueOf(target.getFileName()))
                                            .resolve(rest.toString()));
                }
            }
            throw refusal;
        }
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        Path folder = root.resolve(directory.toString());
        List<ResourceInfo> entries = new ArrayList<>();
        following(directory, StorageBackend::list)
                .forEachRemaining(entry -> entries.add(renamed(
                        entry,
                        directory.prefix() + entry.path().substring(entry.path().lastIndexOf('/') + 1))));
        if (!Files.isDirectory(folder) || !Files.isReadable(folder)) {
            return entries.iterator();
        }
        Set<String> listed = entries.stream().map(ResourceInfo::path).collect(Collectors.toSet());
        // Add what the disk back end leaves out: links that lead outside, and folders that hold only such links.
        try (Stream<Path> all = Files.list(folder)) {
            for (Path entry : all.toList()) {
                if (!listed.contains(directory.prefix() + entry.getFileName())) {
                    linked(directory, entry).ifPresent(entries::add);
                }
            }
        }
        return inListingOrder(entries);
    }

    private Optional<ResourceInfo> linked(StorePath directory, Path entry) throws IOException {
        try {
            StorePath path = directory.child(String.valueOf(entry.getFileName()));
            if (!Files.isDirectory(entry)) {
                return stat(path);
            }
            return !isLoop(entry) && list(path).hasNext()
                    ? Optional.of(ResourceInfo.directory(path.toString()))
                    : Optional.empty();
        } catch (InvalidPathException ex) {
            return Optional.empty();
        }
    }

    /** Whether a folder, with its links resolved, is or contains one of the folders on the way to it. */
    private boolean isLoop(Path folder) throws IOException {
        Path real = folder.toRealPath();
        for (Path above = folder.getParent(); above != null && above.startsWith(root); above = above.getParent()) {
            if (above.toRealPath().startsWith(real)) {
                return true;
            }
        }
        return false;
    }

    private static ResourceInfo renamed(ResourceInfo entry, String path) {
        return entry.isDirectory()
                ? ResourceInfo.directory(path)
                : ResourceInfo.file(path, entry.size(), entry.lastModified(), entry.version());
    }

    @FunctionalInterface
    private interface Query<T> {

        T ask(StorageBackend backend, StorePath path) throws IOException;
    }
}
