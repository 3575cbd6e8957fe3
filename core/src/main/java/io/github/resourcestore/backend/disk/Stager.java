package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Creates the staging files of one write, each with the permissions that the written file is to have. */
final class Stager {

    private static final Log logger = LogFactory.getLog(DiskBackend.class);

    private final Platform platform;
    private final @Nullable Origin origin;

    Stager(Platform platform, @Nullable Origin origin) {
        this.platform = platform;
        this.origin = origin;
    }

    boolean hasLostOrigin() {
        return origin != null && !Files.exists(origin.file());
    }

    /** Null if there is no such file, or the file system has no modes. */
    @Nullable
    Protection protectionOf(DiskEntry target) throws IOException {
        if (!target.isFile() || !platform.hasUnixAttributes()) {
            return null;
        }
        Protection protection = Protection.of(target.file());
        // A rename would get past the protection.
        if (protection.access().isWriteProtected() && !Files.isWritable(target.file())) {
            throw new AccessDeniedException(target.file().toString());
        }
        return protection;
    }

    /**
     * Stages in the nearest directory that exists: it is on the target's mount and passes on the same group and default
     * permissions, and an aborted write leaves no directory behind. The file is empty, or a whole copy of the origin.
     */
    StagingFile replacement(DiskEntry target, @Nullable Protection old) throws IOException {
        Path directory = target.existingDirectory();
        if (!platform.hasUnixAttributes()) {
            return withVisibleAcl(directory, origin != null ? origin.file() : target.isFile() ? target.file() : null);
        }
        if (origin == null || origin.protection() == null) {
            return old == null ? StagingFile.plain(directory) : with(directory, Permissions.replacing(old));
        }
        Protection source = origin.protection();
        Permissions permissions;
        if (origin.moving()) {
            permissions = Permissions.moving(source, old);
        } else if (old == null) {
            permissions = Permissions.copying(source, ofNewFiles(directory));
        } else {
            permissions = Permissions.copyingOnto(source, old, ofNewFiles(directory));
        }
        return with(directory, mayLoseAcl(source, directory) ? ownerOnly(permissions) : permissions);
    }

    /** Another kind of file system may have no ACLs, and the JDK does not say when it could not copy one. */
    private boolean mayLoseAcl(Protection source, Path directory) throws IOException {
        if (!platform.hasPosixAcls()
                || source.access().isWorldReadable()
                || !source.access().mayHaveAcl()) {
            return false;
        }
        return !Files.getAttribute(source.file(), "unix:dev").equals(Files.getAttribute(directory, "unix:dev"))
                && !Files.getFileStore(directory).type().matches("ext[234]|xfs|btrfs|f2fs|tmpfs");
    }

    private static Permissions ownerOnly(Permissions permissions) {
        return new Permissions(permissions.access().ownerOnly(), permissions.model());
    }

    /** The staging file of a replacement that keeps a file's content, and adds to it. */
    StagingFile extension(DiskEntry target, Protection old, int writer) throws IOException {
        StagingFile staging =
                with(target.directory(), new Permissions(afterAppending(old.access(), writer), old.file()));
        staging.clear();
        return staging;
    }

    /** What a file may keep when this write is appended to it. */
    Access afterAppending(Access target, int writer) throws IOException {
        return origin == null || origin.protection() == null
                ? target
                : Permissions.extending(target, origin.protection().access(), writer);
    }

    /** A file that only carries content to the end of another. */
    StagingFile carrier(DiskEntry target) throws IOException {
        return platform.hasUnixAttributes() ? StagingFile.forOwner(target.directory()) : replacement(target, null);
    }

    /** The umask, a default ACL and the mount decide this, and only a trial shows it. */
    private static Access ofNewFiles(Path directory) throws IOException {
        StagingFile trial = StagingFile.plain(directory);
        try {
            return Access.of(trial.path());
        } finally {
            trial.discard();
        }
    }

    private StagingFile with(Path directory, Permissions permissions) throws IOException {
        Access wanted = permissions.access();
        if (wanted.mayHaveAcl() && platform.hasPosixAcls()) {
            try (PrivateCopy copy = new PrivateCopy(directory)) {
                if (copy.isPrivate()) {
                    return withAcl(copy.of(permissions.model()), directory, permissions);
                }
            } catch (NoSuchFileException ex) {
                throw ex;
            } catch (FileSystemException ex) {
                return withoutAcl(directory, permissions, ex);
            } catch (IOException ex) {
                // Newer JDKs report a full disk without the file.
                throw ex.getClass() == IOException.class ? whileCopying(ex.getMessage(), permissions, ex) : ex;
            }
        }
        return StagingFile.forOwner(directory).granting(wanted, wanted);
    }

    /** The old file may be unreadable, and the JDK gives a copy up on a mount that refuses times. Other causes pass. */
    private static StagingFile withoutAcl(Path directory, Permissions permissions, FileSystemException cause)
            throws IOException {
        boolean byMount = Refusal.NOT_PERMITTED.caused(cause) || Refusal.UNSUPPORTED.caused(cause);
        if (!byMount && !(cause instanceof AccessDeniedException)) {
            throw whileCopying(cause.getReason(), permissions, cause);
        }
        Access wanted = permissions.access();
        Access safe = byMount && wanted.isWorldReadable() ? wanted : wanted.ownerOnly();
        StagingFile staging = StagingFile.forOwner(directory).granting(safe, wanted);
        logger.warn("Could not copy the ACL that " + permissions.model().toUri()
                + " may have. The file that is written gets " + safe + ": " + cause);
        return staging;
    }

    private static IOException whileCopying(@Nullable String reason, Permissions permissions, IOException cause) {
        return new IOException(
                reason + ", while " + permissions.model() + " was copied to keep its permissions", cause);
    }

    private StagingFile withAcl(Path copy, Path directory, Permissions permissions) throws IOException {
        boolean isContent = origin != null
                && origin.file().equals(permissions.model())
                && origin.source().isUnchanged();
        return StagingFile.adopt(copy, directory, permissions.access(), isContent);
    }

    /** On Windows, Java can read and set an ACL. */
    private static StagingFile withVisibleAcl(Path directory, @Nullable Path model) throws IOException {
        StagingFile staging = StagingFile.plain(directory);
        try {
            AclFileAttributeView view = Files.getFileAttributeView(staging.path(), AclFileAttributeView.class);
            if (model != null && view != null) {
                List<AclEntry> wanted = Files.getFileAttributeView(model, AclFileAttributeView.class)
                        .getAcl();
                if (!wanted.equals(view.getAcl())) {
                    view.setAcl(wanted);
                }
            }
            return staging;
        } catch (IOException ex) {
            staging.discard();
            throw ex;
        }
    }
}
