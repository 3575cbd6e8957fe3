package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PermissionPolicy;
import io.github.resourcestore.backend.disk.internal.permission.PermissionPolicy.Grant;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.staging.AclCarrier;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Gives a draft a staging file, with the permissions and metadata that the written file is to have. */
final class Stager {
    private final FileSystemTraits traits;

    Stager(FileSystemTraits traits) {
        this.traits = traits;
    }

    /**
     * Returns the target's permissions, or null if there is no such file or the file system has no modes.
     *
     * @throws AccessDeniedException if the file is write-protected
     */
    @Nullable
    PermissionSnapshot permissionsOf(DiskEntry target) throws IOException {
        PermissionSnapshot found = target.isFile() && traits.hasModes() ? PermissionSnapshot.of(target.file()) : null;
        // Check it here, because a rename would bypass the write protection.
        if (found != null && found.permissions().isWriteProtected() && !Files.isWritable(target.file())) {
            throw new AccessDeniedException(target.file().toString());
        }
        return found;
    }

    /**
     * Stages a draft that will create or replace the target. The staging file goes in the nearest existing directory,
     * which is on the target's volume and passes on the same group and default permissions. That way an aborted write
     * leaves no directory behind.
     */
    void stageToReplace(Draft draft, DiskEntry target, @Nullable PermissionSnapshot old) throws IOException {
        StagingFile file = create(draft, target, old);
        file.orDelete(
                () -> file.setMetadata(draft.metadataOver(draft.source == null ? null : draft.source.metadata())));
        draft.switchTo(fill(file, draft), now -> now == null || !now.differsFrom(old));
    }

    /**
     * Stages a draft that will be appended. The staging file only carries the content, and does not get the permissions
     * that it would need to replace the target.
     */
    void stageToAppend(Draft draft, DiskEntry target) throws IOException {
        StagingFile file = traits.hasModes() ? StagingFile.forOwner(target.directory()) : create(draft, target, null);
        draft.switchTo(fill(file, draft), any -> false);
    }

    private StagingFile fill(StagingFile file, Draft draft) throws IOException {
        CopySource source = draft.isStaged() ? null : draft.source;
        return file.orDelete(() -> {
            // A short-lived file needs no lock except on Windows: elsewhere, if a clean-up deletes it, the content can
            // be staged again from the open channel.
            if (traits.windows() || !draft.isOnlyInMemory()) {
                file.lock();
            }
            if (source == null || !file.isCopyOf(source.file()) || !source.isUnchanged()) {
                file.dropCopiedContent();
                if (source != null) {
                    file.write(source.channel(), source.size());
                } else if (draft.isStaged()) {
                    file.write(draft.file());
                }
            }
        });
    }

    private StagingFile create(Draft draft, DiskEntry target, @Nullable PermissionSnapshot old) throws IOException {
        Path directory = target.existingDirectory();
        if (!traits.hasModes()) {
            return AclCarrier.createLike(
                    directory, draft.source != null ? draft.source.file() : target.isFile() ? target.file() : null);
        }
        PermissionSnapshot source = draft.sourcePermissions();
        if (source == null) {
            return old == null ? StagingFile.plain(directory) : create(directory, PermissionPolicy.replacing(old));
        }
        Grant grant = draft.moving
                ? PermissionPolicy.moving(source, old)
                : PermissionPolicy.copying(source, old, ofNewFiles(directory));
        return create(
                directory,
                mayLoseAcl(source, directory) ? new Grant(grant.permissions().ownerOnly(), source) : grant);
    }

    StagingFile create(Path directory, Grant grant) throws IOException {
        return AclCarrier.create(directory, grant, traits);
    }

    /**
     * Whether a copy to another volume may lose an ACL that restricts the source. That file system may have no ACLs,
     * and the JDK does not report when it could not copy one.
     */
    private boolean mayLoseAcl(PermissionSnapshot source, Path directory) throws IOException {
        return traits.linux()
                && !source.permissions().isWorldReadable()
                && source.permissions().mayHaveAcl()
                && !Files.getAttribute(source.file(), "unix:dev").equals(Files.getAttribute(directory, "unix:dev"))
                && !Files.getFileStore(directory).type().matches("ext[234]|xfs|btrfs|f2fs|tmpfs");
    }

    /**
     * Returns the permissions that a new file gets in the directory. They depend on the umask, a default ACL and the
     * volume, so only a trial file shows them.
     */
    private static PosixPermissions ofNewFiles(Path directory) throws IOException {
        try (StagingFile trial = StagingFile.plain(directory)) {
            return PosixPermissions.of(trial.path());
        }
    }
}
