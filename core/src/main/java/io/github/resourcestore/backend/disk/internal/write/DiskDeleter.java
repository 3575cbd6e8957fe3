package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.directory.StagingCleaner;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.read.DiskListing;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Deletes files, and the directories that this leaves empty. A link is removed, never what it leads to. */
public final class DiskDeleter {
    /** How many files are deleted in one hold of the root lock, so that writers are not kept waiting. */
    private static final int BATCH_SIZE = 200;

    private final FileSystemTraits traits;
    private final PathResolver paths;
    private final DiskListing listing;
    private final FileLeases leases;
    private final DirectoryTree directories;
    private final StagingCleaner cleaner;
    private final DeviceSync sync;

    public DiskDeleter(
            FileSystemTraits traits,
            PathResolver paths,
            DiskListing listing,
            FileLeases leases,
            DirectoryTree directories,
            StagingCleaner cleaner,
            DeviceSync sync) {
        this.traits = traits;
        this.paths = paths;
        this.listing = listing;
        this.leases = leases;
        this.directories = directories;
        this.cleaner = cleaner;
        this.sync = sync;
    }

    public void delete(StorePath path) throws IOException {
        DiskEntry seen = paths.resolve(path);
        if (isDeletable(seen)) {
            cleaner.cleanIfDue(Objects.requireNonNull(seen.parent()).file());
            sync.directory(leases.whenFree(Purpose.DELETE, () -> List.of(paths.resolve(path)), () -> {
                DiskEntry entry = paths.resolve(path);
                return isDeletable(entry) ? remove(entry) : entry.existingDirectory();
            }));
        }
    }

    private static boolean isDeletable(DiskEntry entry) {
        return entry.isFile() || (entry.link() != null && !entry.isDirectory());
    }

    /** Removes a file or link under the root lock, and returns the directory to sync. */
    private Path remove(DiskEntry entry) throws IOException {
        paths.requireOwnSpelling(entry);
        directories.beforeChanging(Objects.requireNonNull(entry.parent()).file());
        DirectoryEntries.delete(entry.name());
        return directories.pruneAbove(entry);
    }

    public void deleteAll(StorePath path) throws IOException {
        DiskEntry entry = paths.resolve(path);
        if (!entry.isDirectory() || !Files.exists(entry.file())) {
            return;
        }
        if (entry.link() != null && !path.equals(path.scope())) {
            sync.directory(leases.whenFree(Purpose.DELETE, List::of, () -> remove(entry)));
            return;
        }
        paths.requireOwnSpelling(entry);
        empty(path, entry);
        if (!path.isRoot() && entry.link() == null) {
            IoSupplier<Path> pruning =
                    () -> directories.removeIfOwn(entry.file()) ? directories.pruneAbove(entry) : entry.file();
            sync.directory(leases.whenFree(Purpose.DELETE, List::of, pruning));
        }
    }

    private void empty(StorePath path, DiskEntry directory) throws IOException {
        List<Path> names = DiskListing.withoutVolumeInternals(DirectoryEntries.list(directory.file()));
        for (int start = 0; start < names.size(); start += BATCH_SIZE) {
            List<Path> batch = names.subList(start, Math.min(start + BATCH_SIZE, names.size()));
            IoSupplier<List<DiskEntry>> entries = () -> entriesOf(path, directory, batch);
            for (DiskEntry below :
                    leases.whenFree(Purpose.DELETE, entries, () -> deleteFiles(directory, batch, entries.get()))) {
                empty(path.child(DirectoryEntries.nameOf(below.file())), below);
                leases.whenFree(Purpose.DELETE, List::of, () -> directories.removeIfOwn(below.file()));
            }
        }
        sync.directory(directory.file());
    }

    /**
     * Returns the entries with the given names. A name that no store path can express is not the store's to delete, and
     * is left out.
     */
    private List<DiskEntry> entriesOf(StorePath path, DiskEntry directory, List<Path> names) throws IOException {
        List<DiskEntry> entries = new ArrayList<>();
        for (Path name : names) {
            if (listing.address(path, name) != null) {
                entries.add(directory.child(name));
            }
        }
        return entries;
    }

    /**
     * Deletes the files and links among the entries, and returns the readable subdirectories. Pipes and sockets stay.
     */
    private List<DiskEntry> deleteFiles(DiskEntry directory, List<Path> names, List<DiskEntry> entries)
            throws IOException {
        directories.beforeChanging(directory.file());
        names.stream().filter(StagingFile::isStaging).forEach(StagingCleaner::deleteIfAbandoned);
        List<DiskEntry> subdirectories = new ArrayList<>();
        for (DiskEntry entry : entries) {
            BasicFileAttributes found = entry.attributes();
            if (found != null && (DirectoryEntries.isLink(entry.file(), found) || traits.isFile(found))) {
                DirectoryEntries.delete(entry.file());
            } else if (entry.isDirectory() && Files.isReadable(entry.file())) {
                subdirectories.add(entry);
            }
        }
        return subdirectories;
    }
}
