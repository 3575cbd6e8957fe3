package io.github.resourcestore.backend.disk.internal.staging;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.backend.disk.internal.permission.NativeAttributes;
import io.github.resourcestore.backend.disk.internal.permission.PermissionPolicy.Grant;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Creates a staging file that has the ACL of another file.
 *
 * <p>On Linux, {@link NativeAttributes} carries it, and most files turn out to have none. Without JNA, the only way is
 * to copy the whole file with its attributes. Either way sets the mode too, so it happens in a {@link StagingFolder}.
 */
public final class AclCarrier {
    /** The free space is checked before copying a file of more than this many bytes. */
    private static final long LARGE = 1 << 20;

    private static final Log logger = LogFactory.getLog(AclCarrier.class);

    private AclCarrier() {}

    /**
     * Creates a staging file with the granted permissions, on a file system with modes. The file is either empty or a
     * full copy of the file whose ACL it takes.
     */
    public static StagingFile create(Path directory, Grant grant, FileSystemTraits traits) throws IOException {
        PosixPermissions wanted = grant.permissions();
        if (!wanted.mayHaveAcl() || !traits.linux()) {
            return withMode(directory, wanted, wanted);
        }
        Optional<Map<String, byte[]>> attributes = NativeAttributes.read(grant.aclOf());
        if (attributes.isPresent() && attributes.get().isEmpty()) {
            return withMode(directory, wanted, wanted);
        }
        Path model = grant.aclOf().file();
        try (StagingFolder folder = new StagingFolder(directory)) {
            if (!PosixPermissions.of(folder.path).isOwnerOnly()) {
                // A volume that ignores modes has no ACLs either.
                return withMode(directory, wanted, wanted);
            }
            Path file = folder.path.resolve("copy");
            if (attributes.isEmpty()) {
                copy(grant.aclOf(), file);
            } else if (!NativeAttributes.write(Files.createFile(file), attributes.get())) {
                throw new AccessDeniedException(model.toString(), null, "its ACL could not be set");
            }
            return adopt(file, directory, wanted, attributes.isEmpty() ? model : null);
        } catch (IOException ex) {
            boolean byVolume = Stream.of(OsError.NOT_PERMITTED, OsError.UNSUPPORTED, OsError.NO_SPACE)
                    .anyMatch(error -> error.caused(ex));
            if (!byVolume && !(ex instanceof AccessDeniedException)) {
                throw ex;
            }
            PosixPermissions safe = byVolume && wanted.isWorldReadable() ? wanted : wanted.ownerOnly();
            StagingFile staging = withMode(directory, safe, wanted);
            logger.warn("Could not copy the ACL that " + model.toUri() + " may have. The file that is written gets "
                    + safe + ": " + ex);
            return staging;
        }
    }

    private static StagingFile withMode(Path directory, PosixPermissions permissions, PosixPermissions limit)
            throws IOException {
        StagingFile staging = StagingFile.forOwner(directory);
        staging.grantOnPublishing(permissions);
        return staging.orDelete(
                () -> limit.requireNoWider(permissions.usableByOwner().grantTo(staging.path())));
    }

    /**
     * Copies a file with its attributes. A copy that cannot fit is not started, because it would fill the volume for
     * all other writers.
     */
    private static void copy(PermissionSnapshot model, Path copy) throws IOException {
        if (model.size() > LARGE) {
            File folder = copy.toFile().getParentFile();
            if (folder.getTotalSpace() > 0 && folder.getFreeSpace() < model.size()) {
                throw new IOException("No space left for a copy of the file");
            }
        }
        if (!Files.isRegularFile(Files.copy(model.file(), copy, COPY_ATTRIBUTES, NOFOLLOW_LINKS), NOFOLLOW_LINKS)) {
            throw new NoSuchFileException(model.file().toString());
        }
    }

    /** Sets a file's permissions, and then moves it out of its private folder to become a staging file. */
    private static StagingFile adopt(Path file, Path directory, PosixPermissions wanted, @Nullable Path copiedFrom)
            throws IOException {
        wanted.requireNoWider(wanted.usableByOwner().grantTo(file));
        StagingFile staging =
                new StagingFile(StagingFile.newName(directory), FileChannel.open(file, READ, WRITE), copiedFrom);
        staging.grantOnPublishing(wanted);
        return staging.orDelete(() -> Files.move(file, staging.path(), ATOMIC_MOVE));
    }

    /**
     * Creates a staging file with the ACL of {@code model}, if that is not null. This is for Windows, where Java can
     * read and set an ACL.
     */
    public static StagingFile createLike(Path directory, @Nullable Path model) throws IOException {
        StagingFile staging = StagingFile.plain(directory);
        return staging.orDelete(() -> {
            AclFileAttributeView view = Files.getFileAttributeView(staging.path(), AclFileAttributeView.class);
            if (model != null && view != null) {
                List<AclEntry> wanted = Files.getFileAttributeView(model, AclFileAttributeView.class)
                        .getAcl();
                if (!wanted.equals(view.getAcl())) {
                    view.setAcl(wanted);
                }
            }
        });
    }
}
