package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.directory.HourlySchedule;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.read.DiskListing;
import io.github.resourcestore.internal.WriteOptions;
import java.io.IOException;

/** Finds where a write would go, and refuses it if its path or its conditions do not allow it. */
final class TargetCheck {
    private final PathResolver paths;
    private final DiskListing listing;
    private final RootLock lock;
    private final DirectoryTree directories;
    private final HourlySchedule versionTrials = new HourlySchedule();

    TargetCheck(PathResolver paths, DiskListing listing, RootLock lock, DirectoryTree directories) {
        this.paths = paths;
        this.listing = listing;
        this.lock = lock;
        this.directories = directories;
    }

    /**
     * Resolves the target, and checks the write against its current state. It needs no lock, so the result may be stale
     * by the commit.
     */
    DiskEntry early(StorePath path, WriteMode mode) throws IOException {
        DiskEntry target = paths.resolve(path);
        if (target.obstacle() != null) {
            throw target.conflict(target.obstacle());
        }
        if (target.isDirectory() && (target.link() != null || listing.holdsFiles(path, target))) {
            throw target.conflict("it is a directory that holds files");
        }
        mode.check(path, target.isFile() ? target.info(path) : null);
        return target;
    }

    /**
     * Makes the deciding check, and also refuses a condition that this volume cannot guarantee. The caller must hold
     * the root lock or a lease.
     */
    DiskEntry atCommit(StorePath path, WriteMode mode) throws IOException {
        DiskEntry target = early(path, mode);
        paths.requireOwnSpelling(target);
        if (!WriteOptions.areUnconditional(mode.options())) {
            lock.requireExclusion(mode.options());
        }
        directories.beforeChanging(target.existingDirectory());
        if (mode.expectedVersion().isPresent() && versionTrials.isDue(target.directory())) {
            VersionStamp.requireUniqueVersions(target.directory());
            versionTrials.noteDone(target.directory());
        }
        return target;
    }

    /** Whether a file that another program has put there since the check may be replaced. */
    static boolean mayReplace(DiskEntry target, WriteMode mode) {
        return target.isFile() || !(mode.createsNew() || mode.appends());
    }
}
