package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        folder.directories().sync(folder.lock().holding(() -> {
            DiskEntry entry = folder.locator().locate(path);
            return isDeletable(entry) ? remove(entry) : folder.root();
        }));
    }

    private static boolean isDeletable(DiskEntry entry) {
        return entry.isFile() || (entry.link() != null && !entry.isDirectory());
    }

    /** Removes a file or link under the lock, and returns the directory to sync. */
    Path remove(DiskEntry entry) throws IOException {
        Files.deleteIfExists(entry.link() != null ? entry.link() : entry.file());
        return pruneAbove(entry);
    }

    /** Prunes under the lock, and returns the directory to sync. One reached through a link stays for that link. */
    Path pruneAbove(DiskEntry entry) {
        Path directory = Objects.requireNonNull(entry.parent()).file();
        for (DiskEntry above = entry.parent(); above != null; above = above.parent()) {
            if (above.link() != null) {
                return directory;
            }
        }
        return folder.directories().prune(directory);
    }

    void deleteAll(StorePath path) throws IOException {
        DiskEntry entry = folder.locator().locate(path);
        if (!entry.isDirectory() || !Files.exists(entry.file())) {
            return;
        }
        boolean isScope = path.equals(path.scope());
        if (entry.link() != null && !isScope) {
            folder.directories().sync(folder.lock().holding(() -> remove(entry)));
            return;
        }
        empty(path, entry.file());
        if (!path.isRoot() && entry.link() == null) {
            folder.directories()
                    .sync(folder.lock()
                            .holding(() -> folder.directories().removeIfUnused(entry.file(), false)
                                    ? pruneAbove(entry)
                                    : entry.file()));
        }
    }

    private void empty(StorePath path, Path directory) throws IOException {
        List<Path> entries = Directories.entries(directory);
        for (int start = 0; start < entries.size(); start += BATCH_SIZE) {
            List<Path> batch = entries.subList(start, Math.min(start + BATCH_SIZE, entries.size()));
            for (Path subdirectory : folder.lock().holding(() -> deleteFiles(path, batch))) {
                empty(path.child(String.valueOf(subdirectory.getFileName())), subdirectory);
                folder.lock().holding(() -> folder.directories().removeIfUnused(subdirectory, false));
            }
        }
        folder.directories().sync(directory);
    }

    /** Returns the directories among the entries. What a listing would skip for its name is not ours to delete. */
    private List<Path> deleteFiles(StorePath path, List<Path> entries) throws IOException {
        List<Path> subdirectories = new ArrayList<>();
        for (Path entry : entries) {
            if (Directories.isStaging(entry)) {
                StagingFile.deleteIfAbandoned(entry);
            } else if (folder.listing().address(path, entry) != null) {
                if (!Directories.isRealDirectory(entry)) {
                    Files.deleteIfExists(entry);
                } else if (Files.isReadable(entry)) {
                    subdirectories.add(entry);
                }
            }
        }
        return subdirectories;
    }
}
