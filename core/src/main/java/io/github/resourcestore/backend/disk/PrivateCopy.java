package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.FileSystemUtils;

/**
 * A copy of a file with its POSIX ACL and other extended attributes, which Java can carry over in no other way. The JDK
 * sets those last, so the copy is made in a folder that nobody else can enter.
 */
final class PrivateCopy implements AutoCloseable {

    private static final Duration LONGEST_COPY = Duration.ofHours(1);
    private static final Log logger = LogFactory.getLog(PrivateCopy.class);

    private final Path folder;

    PrivateCopy(Path directory) throws IOException {
        folder = Files.createDirectory(
                StagingFile.newName(directory), PosixFilePermissions.asFileAttribute(Access.permissions(0700)));
    }

    /** A mount that ignores modes has no ACLs either, and need not pay for a copy. */
    boolean isPrivate() throws IOException {
        return Access.of(folder).isOwnerOnly();
    }

    Path of(Path model) throws IOException {
        Path copy = Files.copy(model, folder.resolve("copy"), StandardCopyOption.COPY_ATTRIBUTES, NOFOLLOW_LINKS);
        if (!Files.isRegularFile(copy, NOFOLLOW_LINKS)) {
            throw new NoSuchFileException(model.toString());
        }
        return copy;
    }

    static void deleteIfAbandoned(Path folder, FileTime modified) throws IOException {
        String writer = String.valueOf(folder.getFileName()).substring(StagingFile.PREFIX.length());
        if (ProcessTag.isKnownDead(writer)
                || modified.toInstant().isBefore(Instant.now().minus(LONGEST_COPY))) {
            delete(folder);
        }
    }

    static void delete(Path folder) throws IOException {
        try {
            Files.deleteIfExists(folder);
        } catch (DirectoryNotEmptyException ex) {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    @Override
    public void close() {
        try {
            delete(folder);
        } catch (IOException ex) {
            logger.debug("Could not remove " + folder, ex);
        }
    }
}
