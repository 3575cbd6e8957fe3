package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Deletes files, and the directories that this leaves empty. A link is removed, never what it leads to. */
final class DiskRemoval {

    /** How many files go in one turn of the lock, so that writers are not kept waiting. */
    private static final int BATCH_SIZE = 200;

    private final Folder folder;

    DiskRemoval(Folder folder) {
        this.folder = folder;
    }

    void delete(StorePath path) throws IOException {
        DiskEntry seen = folder.locator().locate(path);
        if (!isDeletable(seen)) {
            return;
        }
        folder.directories().sweepIfDue(Objects.requireNonNull(seen.parent()).file());
        folder.directories().sync(folder.lock().holdingForRemoval(() -> {
            DiskEntry entry = folder.locator().locate(path);
            return isDeletable(entry) ? remove(entry) : folder.root();
        }));
    }

    private static boolean isDeletable(DiskEntry entry) {
        return entry.isFile() || (entry.link() != null && !entry.isDirectory());
    }

    /** Removes a file or link under the lock, and returns the directory to sync. */
    private Path remove(DiskEntry entry) throws IOException {
        folder.claims().requireUnclaimed(entry);
        folder.spelling().require(entry);
        folder.directories()
                .beforeChanging(Objects.requireNonNull(entry.parent()).file());
        unlink(entry.name());
        return pruneAbove(entry);
    }

    private static void unlink(Path file) throws IOException {
        try {
            Files.deleteIfExists(file);
        } catch (FileSystemException ex) {
            throw Refusal.explain(ex);
        }
    }

    /** Prunes under the lock, and returns the directory to sync. One reached through a link stays for that link. */
    Path pruneAbove(DiskEntry entry) {
        DiskEntry parent = Objects.requireNonNull(entry.parent());
        return parent.isReachedByLink() ? parent.file() : folder.directories().prune(parent.file());
    }

    void deleteAll(StorePath path) throws IOException {
        DiskEntry entry = folder.locator().locate(path);
        if (!entry.isDirectory() || !Files.exists(entry.file())) {
            return;
        }
        boolean isScope = path.equals(path.scope());
        if (entry.link() != null && !isScope) {
            folder.directories().sync(folder.lock().holdingForRemoval(() -> remove(entry)));
            return;
        }
        folder.spelling().require(entry);
        empty(path, entry.file());
        if (!path.isRoot() && entry.link() == null) {
            folder.directories()
                    .sync(folder.lock()
                            .holdingForRemoval(() ->
                                    folder.directories().removeIfOwn(entry.file()) ? pruneAbove(entry) : entry.file()));
        }
    }

    private void empty(StorePath path, Path directory) throws IOException {
        List<Path> entries = DiskListing.withoutVolumeInternals(Directories.entries(directory));
        for (int start = 0; start < entries.size(); start += BATCH_SIZE) {
            List<Path> batch = entries.subList(start, Math.min(start + BATCH_SIZE, entries.size()));
            for (Path subdirectory : folder.lock().holdingForRemoval(() -> deleteFiles(path, directory, batch))) {
                empty(path.child(String.valueOf(subdirectory.getFileName())), subdirectory);
                folder.lock().holdingForRemoval(() -> folder.directories().removeIfOwn(subdirectory));
            }
        }
        folder.directories().sync(directory);
    }

    /** Returns the directories among the entries. A pipe, or what has a name that no path can express, is not ours. */
    private List<Path> deleteFiles(StorePath path, Path directory, List<Path> entries) throws IOException {
        folder.directories().beforeChanging(directory);
        List<Path> subdirectories = new ArrayList<>();
        for (Path entry : entries) {
            if (Directories.isStaging(entry)) {
                StagingFile.deleteIfAbandoned(entry);
                continue;
            }
            BasicFileAttributes attributes =
                    folder.listing().address(path, entry) == null ? null : Locator.attributesIfExists(entry);
            if (attributes == null) {
                continue;
            }
            if (Locator.isLink(entry, attributes) || folder.platform().isFile(attributes)) {
                folder.claims().requireUnclaimed(entry, attributes);
                unlink(entry);
            } else if (attributes.isDirectory() && Files.isReadable(entry)) {
                subdirectories.add(entry);
            }
        }
        return subdirectories;
    }
}
