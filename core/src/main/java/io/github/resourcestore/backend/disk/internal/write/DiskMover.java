package io.github.resourcestore.backend.disk.internal.write;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.read.DiskReader;
import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Moves a file, by a rename where it can, and else by a copy and a delete. */
public final class DiskMover {
    private final FileSystemTraits traits;
    private final PathResolver paths;
    private final RootLock lock;
    private final FileLeases leases;
    private final DirectoryTree directories;
    private final DeviceSync sync;
    private final DiskReader reader;
    private final DiskWriter writer;

    public DiskMover(
            FileSystemTraits traits,
            PathResolver paths,
            RootLock lock,
            FileLeases leases,
            DirectoryTree directories,
            DeviceSync sync,
            DiskReader reader,
            DiskWriter writer) {
        this.traits = traits;
        this.paths = paths;
        this.lock = lock;
        this.leases = leases;
        this.directories = directories;
        this.sync = sync;
        this.reader = reader;
        this.writer = writer;
    }

    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        long size = paths.existingFile(from).size();
        IoSupplier<List<DiskEntry>> both = () -> List.of(paths.resolve(from), paths.resolve(to));
        IoSupplier<List<Path>> renaming =
                () -> leases.whenFree(Purpose.CHANGE, both, () -> tryToRename(from, to, mode));
        List<Path> changed = renaming.get();
        if (changed.isEmpty()) {
            changed = leases.exclusively(both, size, () -> {
                // Both paths may have changed since the first try.
                List<Path> renamed = renaming.get();
                return renamed.isEmpty() ? copyAndDelete(from, to, mode) : renamed;
            });
        }
        for (Path directory : changed) {
            sync.directory(directory);
        }
    }

    /**
     * Tries to move the file by a rename. The caller must hold the root lock.
     *
     * @return the directories to sync, or an empty list if the file has to be copied
     */
    private List<Path> tryToRename(StorePath from, StorePath to, WriteMode mode) throws IOException {
        DiskEntry source = paths.existingFile(from);
        Path sourceOnDisk = paths.requireOwnSpelling(source);
        DiskEntry target = writer.check.atCommit(to, mode);
        if (isOneEntry(source, target) || (target.isFile() && sourceOnDisk.equals(paths.requireOwnSpelling(target)))) {
            if (!mode.metadata().isEmpty()) {
                throw new IOException("both paths lead to one file. To set its metadata, copy it onto its own path");
            }
            return List.of(target.directory());
        }
        directories.beforeChanging(Objects.requireNonNull(source.parent()).file());
        // A rename cannot change the metadata in the same step.
        boolean mayRename = mode.metadata().isEmpty() && !(mode.appends() && target.isFile());
        if (mayRename && source.link() == null && narrow(source, target)) {
            try {
                boolean hardLinked = isOneFile(source, target);
                if (!hardLinked
                        && target.isFile()
                        && source.hasVersionOf(Objects.requireNonNull(target.attributes()))) {
                    // Windows has no file keys, so only a different time gives the target a new version.
                    VersionStamp.stamp(source.file(), target, Instant.MAX);
                }
                directories.makeRoom(target);
                if (!TargetCheck.mayReplace(target, mode) && DirectoryEntries.link(source.file(), target.file())) {
                    finishLinking(source, target);
                } else {
                    DirectoryEntries.rename(source.file(), target.file());
                    // Renaming one hard link onto another of the same file leaves both.
                    if (hardLinked) {
                        GuardedDelete.deleteIf(source.file(), source::hasVersionOf);
                    }
                }
                Path left = directories.pruneAbove(source);
                return Stream.of(target.directory(), left).distinct().toList();
            } catch (AtomicMoveNotSupportedException | FileAlreadyExistsException ex) {
                // The target is on another volume, or another program has just taken its name. The copy deals with
                // both.
            }
        }
        lock.requireExclusion("a move that has to copy");
        return List.of();
    }

    /**
     * Whether both paths lead to the same directory entry, through a symbolic link or a bind mount. A copy and a delete
     * would then destroy the file.
     */
    private boolean isOneEntry(DiskEntry source, DiskEntry target) throws IOException {
        Path one = source.file();
        Path other = target.file();
        if (one.equals(other) || !isOneFile(source, target) || !traits.hasModes()) {
            return one.equals(other);
        }
        return Files.getAttribute(one, "unix:nlink").equals(1)
                || (one.endsWith(other.getFileName()) && Files.isSameFile(source.directory(), target.directory()));
    }

    private static boolean isOneFile(DiskEntry source, DiskEntry target) throws IOException {
        BasicFileAttributes other = target.isFile() ? target.attributes() : null;
        return other != null
                && source.hasVersionOf(other)
                && (other.fileKey() != null || Files.isSameFile(source.file(), target.file()));
    }

    /**
     * Narrows the source's permissions to the target's, so that a private file stays private when another is moved onto
     * it.
     *
     * @return false if the source has more readers and this process cannot change that, so that it has to be copied
     */
    private boolean narrow(DiskEntry source, DiskEntry target) throws IOException {
        try {
            PosixPermissions limit =
                    target.isFile() && traits.hasModes() ? PosixPermissions.of(target.file(), NOFOLLOW_LINKS) : null;
            if (limit == null || limit.isWorldReadable()) {
                return true;
            }
            PosixPermissions granted = PosixPermissions.of(source.file(), NOFOLLOW_LINKS)
                    .within(limit)
                    .grantTo(source.file());
            return granted.within(limit).equals(granted);
        } catch (NoSuchFileException ex) {
            return true;
        }
    }

    /** Completes a move by hard link: deletes the source's name, or removes the new link again if that fails. */
    private void finishLinking(DiskEntry source, DiskEntry target) throws IOException {
        BasicFileAttributes linked = DirectoryEntries.attributesIfExists(target.file());
        Object key = linked == null ? null : linked.fileKey();
        try {
            sync.directory(target.directory());
            GuardedDelete.deleteIf(
                    source.file(), found -> source.hasVersionOf(found) || (key != null && key.equals(found.fileKey())));
        } catch (IOException ex) {
            BasicFileAttributes kept = DirectoryEntries.attributesIfExists(source.file());
            if (kept != null && source.hasVersionOf(kept)) {
                GuardedDelete.deleteIf(target.file(), source::hasVersionOf);
            }
            throw ex;
        }
    }

    /**
     * Moves by a copy and a delete, and returns the directories to sync. The caller must hold the root lock or a lease
     * throughout, so that no store's write to the source is deleted without having been copied.
     */
    private List<Path> copyAndDelete(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (CopySource source = reader.openWithAttributes(from)) {
            Path directory = Objects.requireNonNull(source.entry().name().getParent());
            if (!Files.isWritable(directory)) {
                throw new AccessDeniedException(directory.toString());
            }
            try (Draft draft = writer.stage(new Draft(to, mode, source, true))) {
                if (source.wasWrittenInPlace()) {
                    throw new IOException("another program is still writing the source; nothing was moved");
                }
                writer.commit(draft);
            }
            List<Path> changed = new ArrayList<>();
            try {
                Interrupts.postpone(() -> lock.run(() -> changed.add(deleteCopied(source))));
            } catch (IOException ex) {
                throw new IOException("the target was written, and the source kept: " + ex.getMessage(), ex);
            }
            return changed;
        }
    }

    private Path deleteCopied(CopySource copied) throws IOException {
        DiskEntry source = copied.entry();
        if (source.link() != null) {
            GuardedDelete.deleteIf(source.name(), BasicFileAttributes::isSymbolicLink);
        } else if (!GuardedDelete.deleteIf(source.file(), source::hasVersionOf) && copied.wasWrittenInPlace()) {
            throw new IOException("another program wrote to the source during the move");
        }
        return directories.pruneAbove(source);
    }
}
