package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.Options;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;

/** The parts that work on one root, and the rule for taking a name in it. */
record Folder(
        Path root,
        boolean sync,
        Platform platform,
        Locator locator,
        Spelling spelling,
        RootLock lock,
        Claims claims,
        Directories directories,
        DiskListing listing,
        Writers writers) {

    static Folder at(Path root, boolean sync) {
        Platform platform = new Platform(root.getFileSystem());
        Spelling spelling = new Spelling(platform);
        Locator locator = new Locator(root, platform, spelling);
        RootLock lock = new RootLock(root, platform);
        return new Folder(
                root,
                sync,
                platform,
                locator,
                spelling,
                lock,
                new Claims(lock, new Marker(root, platform)),
                new Directories(root, platform, lock, sync),
                new DiskListing(locator, platform),
                new Writers(root, platform));
    }

    /** Finds where a write would go, and refuses it if it could not be committed as things stand. */
    DiskEntry checkWritable(StorePath path, WriteMode mode) throws IOException {
        DiskEntry target = locator.locate(path);
        if (lock.isHeld()) {
            claims.requireUnclaimed(target);
        }
        if (target.obstacle() != null) {
            throw new FileAlreadyExistsException(path.toString(), null, target.obstacle());
        }
        if (target.isDirectory() && (target.link() != null || listing.holdsFiles(path, target))) {
            throw new FileAlreadyExistsException(path.toString(), null, "it is a directory that holds files");
        }
        mode.check(path, target.isFile() ? target.info(path) : null);
        return target;
    }

    /** As {@link #checkWritable}, under the lock. It also refuses a condition that this mount cannot keep. */
    DiskEntry checkCommittable(StorePath path, WriteMode mode) throws IOException {
        DiskEntry target = checkWritable(path, mode);
        spelling.require(target);
        if (!Options.areUnconditional(mode.options())) {
            lock.requireExclusion(mode.options());
        }
        if (mode.expectedVersion().isPresent()) {
            directories.requireUniqueVersions(target.directory());
        }
        return target;
    }

    /** Whether a file that another program has put there since the look at the target may be replaced. */
    static boolean mayReplace(DiskEntry target, WriteMode mode) {
        return target.isFile() || !(mode.createsNew() || mode.appends());
    }

    /** Makes a checked target ready for a rename, under the lock. */
    void makeRoom(StorePath path, DiskEntry target) throws IOException {
        if (target.isDirectory() && directories.holdsSetUpFolder(target.file())) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "it is a directory that someone has set up with its own permissions");
        }
        if (target.isDirectory() && !directories.giveWay(target.file())) {
            throw new FileAlreadyExistsException(
                    path.toString(),
                    null,
                    "it is a directory that holds a write in progress, or entries that cannot be listed");
        }
        if (!target.existingDirectory().equals(target.directory())) {
            directories.create(target.directory());
        }
    }
}
