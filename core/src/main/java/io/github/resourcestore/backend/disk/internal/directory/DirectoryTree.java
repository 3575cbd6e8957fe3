package io.github.resourcestore.backend.disk.internal.directory;

import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.backend.disk.internal.staging.StagingFolder;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Creates and removes the directories below a root. Unless it says otherwise, a method needs the root lock. */
public final class DirectoryTree {
    private final Path root;
    private final FileSystemTraits traits;
    private final RootLock lock;
    private final DeviceSync sync;
    private final DirectoryMarks marks;

    public DirectoryTree(Path root, FileSystemTraits traits, RootLock lock, DeviceSync sync) {
        this.root = root;
        this.traits = traits;
        this.lock = lock;
        this.sync = sync;
        this.marks = new DirectoryMarks(traits);
    }

    /**
     * Creates a directory and its missing parents. Creating the root needs no lock, since the lock file lives in it.
     */
    public void create(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            create(parent);
            try {
                Files.createDirectory(directory);
                if (parent.startsWith(root)) {
                    if (traits.hasModes()) {
                        share(directory, parent);
                    }
                    marks.markAsMade(directory);
                }
            } catch (FileAlreadyExistsException ex) {
                if (!Files.isDirectory(directory)) {
                    throw new IOException(directory + " is not a directory", ex);
                }
            }
            sync.directory(parent);
        }
    }

    /**
     * Lets the users who can write in the parent write in the new directory too, although the umask took that right
     * away. They must be able to read it: see {@code PosixPermissions.sharedLike}.
     */
    private void share(Path directory, Path parent) throws IOException {

        PosixPermissions made = PosixPermissions.of(directory);
        PosixPermissions wanted = made.sharedLike(PosixPermissions.of(parent));
        if (!wanted.equals(made)) {
            // The parent's group write bit may be an ACL's mask, and stand for a user named in the ACL. So recreate the
            // directory as a copy of the parent, which brings the ACL along.
            if (traits.linux() && removeIfEmpty(directory)) {
                Files.copy(parent, directory, StandardCopyOption.COPY_ATTRIBUTES);
            }
            wanted.grantTo(directory);
        }
    }

    /**
     * Records whether someone has altered the directory's permissions. Call it before each change to the directory's
     * entries, which erases the evidence. The caller need not hold the root lock.
     */
    public void beforeChanging(Path directory) throws IOException {
        if (!directory.equals(root) && marks.wasAltered(directory)) {
            // A directory that is still being created looks altered until its creator releases the lock.
            lock.run(() -> marks.noteIfAltered(directory));
        }
    }

    /**
     * Removes the directories above a deleted entry, as long as they are empty and a store created them. A directory
     * that was reached through a link is kept, so that the link does not break.
     *
     * @return the deepest directory that remains, which the caller must sync
     */
    public Path pruneAbove(DiskEntry entry) {
        DiskEntry parent = Objects.requireNonNull(entry.parent());
        Path current = parent.file();
        while (!parent.isReachedByLink() && !current.equals(root) && removeIfOwn(current)) {
            current = Objects.requireNonNull(current.getParent());
        }
        return current;
    }

    /** Removes an empty directory that a store made and nobody has altered. */
    public boolean removeIfOwn(Path directory) {
        try {
            if (!marks.isAsMade(directory)) {
                return false;
            }
            beforeChanging(Objects.requireNonNull(directory.getParent()));
        } catch (IOException ex) {
            return false;
        }
        return remove(directory);
    }

    /**
     * Prepares a checked target for a rename: removes a directory without files that has the target's name, and creates
     * the target's parent directories.
     */
    public void makeRoom(DiskEntry target) throws IOException {
        if (target.isDirectory()) {
            Path plain = Files.createDirectory(StagingFile.newName(target.directory()));
            try {
                if (holdsSetUpFolder(target.file(), plain)) {
                    throw target.conflict("it is a directory that someone has set up with its own permissions");
                }
            } finally {
                Files.deleteIfExists(plain);
            }
            if (!removeTree(target.file())) {
                throw target.conflict(
                        "it is a directory that holds a write in progress, or entries that cannot be listed");
            }
        }
        if (!target.existingDirectory().equals(target.directory())) {
            create(target.directory());
        }
    }

    private boolean holdsSetUpFolder(Path tree, Path plain) throws IOException {
        DirectoryStream.Filter<Path> setUp = entry ->
                !StagingFile.isStaging(entry) && DirectoryEntries.isDirectory(entry) && holdsSetUpFolder(entry, plain);
        return marks.isSetUp(tree, plain) || DirectoryEntries.any(tree, setUp);
    }

    /**
     * Removes a tree that holds no stored files, and returns whether that worked. Except on Windows, it deletes live
     * staging files too: their writers still have the content open, and stage it again.
     */
    private boolean removeTree(Path directory) throws IOException {
        for (Path entry : DirectoryEntries.list(directory)) {
            if (StagingFile.isStaging(entry) && !traits.windows()) {
                StagingFolder.delete(entry);
            } else if (StagingFile.isStaging(entry)) {
                StagingCleaner.deleteIfAbandoned(entry);
            } else if (DirectoryEntries.isDirectory(entry)) {
                removeTree(entry);
            }
        }
        return remove(directory);
    }

    private boolean remove(Path directory) {
        try {
            if (sync.isEnabled() && DirectoryEntries.any(directory, entry -> true)) {
                return false;
            }
            // Sync first: if the removal reached the device before the move that emptied the directory, a power cut
            // would lose the moved file.
            sync.directory(directory);
        } catch (IOException ex) {
            return false;
        }
        return removeIfEmpty(directory);
    }

    private boolean removeIfEmpty(Path directory) {
        try {
            if (DirectoryEntries.isDirectory(directory)) {
                Files.delete(directory);
                marks.forget(directory);
                return true;
            }
        } catch (IOException ex) {
            // The directory is not empty, or another volume begins there.
        }
        return false;
    }
}
