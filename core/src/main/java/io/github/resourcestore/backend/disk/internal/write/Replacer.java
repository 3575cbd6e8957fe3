package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.IOException;
import java.util.Optional;

/** Publishes a write by giving its staging file the target's name, under the root lock. */
final class Replacer {
    private final FileSystemTraits traits;

    private final DirectoryTree directories;
    private final DeviceSync sync;
    private final Stager stager;

    Replacer(FileSystemTraits traits, DirectoryTree directories, DeviceSync sync, Stager stager) {
        this.traits = traits;

        this.directories = directories;
        this.sync = sync;
        this.stager = stager;
    }

    /**
     * Publishes a draft, and stages it again first if its staging file no longer fits the target. Returns empty if
     * another program has taken a name that had to be free.
     */
    Optional<Committed> replace(Draft draft, DiskEntry target) throws IOException {
        PermissionSnapshot old = stager.permissionsOf(target);
        if (!draft.canReplace(old)) {
            stager.stageToReplace(draft, target, old);
        }
        return publish(draft.complete(), draft, target);
    }

    Optional<Committed> publish(StagingFile file, Draft draft, DiskEntry target) throws IOException {
        file.sync(sync);

        if (traits.windows()) {
            file.finishWriting();
        }
        ResourceInfo info =
                DiskEntry.describe(draft.path, VersionStamp.stamp(file.path(), target, draft.beforeLastWrite));
        directories.makeRoom(target);
        boolean done = file.publish(target.file(), TargetCheck.mayReplace(target, draft.mode));
        return Optional.ofNullable(done ? new Committed(info, () -> sync.directory(target.directory())) : null);
    }
}
