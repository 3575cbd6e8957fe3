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

    /** For the root itself, there is no lock yet. */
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

    /** Whatever the umask, those who share a folder can go on doing so in the folders that one of them makes there. */
    private void share(Path directory, Path parent) throws IOException {

        PosixPermissions made = PosixPermissions.of(directory);
        PosixPermissions wanted = made.sharedLike(PosixPermissions.of(parent));
        if (!wanted.equals(made)) {
            // What looks like the group's right to write may be that of someone in an ACL, so the ACL has to come
            // along.
            if (traits.linux() && removeIfEmpty(directory)) {
                Files.copy(parent, directory, StandardCopyOption.COPY_ATTRIBUTES);
            }
            wanted.grantTo(directory);
        }
    }

    /**
     * Must precede each change to a directory's entries, which wipes out the sign that someone has set it up. It needs
     * no lock.
     */
    public void beforeChanging(Path directory) throws IOException {
        if (!directory.equals(root) && marks.wasAltered(directory)) {
            // One that is being made looks altered until its maker gives up the lock.
            lock.run(() -> marks.noteIfAltered(directory));
        }
    }

    /**
     * Removes the directories above a deleted entry, while they are empty and a store made them. One that was reached
     * through a link stays for that link.
     *
     * @return the first that stays, which is the one to sync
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

    /** Makes a checked target ready for a rename: its directory exists, and no directory without files has its name. */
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
     * Where the system allows it, live staging files go too: their writers keep the content open, and stage it again.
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
            // If its removal reached the device before the move that emptied it, a power cut would take the moved file
            // along.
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
            // It holds something, or another volume begins there.
        }
        return false;
    }
}
