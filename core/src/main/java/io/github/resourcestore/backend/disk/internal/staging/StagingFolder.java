package io.github.resourcestore.backend.disk.internal.staging;

import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.util.FileSystemUtils;

/**
 * A hidden folder that nobody else can enter, for a file whose permissions are not right yet. It is removed on close.
 */
public final class StagingFolder implements AutoCloseable {
    public final Path path;

    public StagingFolder(Path directory) throws IOException {
        path = Files.createDirectory(StagingFile.newName(directory), PosixPermissions.initially(0700));
    }

    /** Deletes a staging file or folder. */
    public static void delete(Path entry) throws IOException {
        try {
            Files.deleteIfExists(entry);
        } catch (DirectoryNotEmptyException ex) {
            FileSystemUtils.deleteRecursively(entry);
        }
    }

    @Override
    public void close() {
        try {
            delete(path);
        } catch (IOException ex) {
            // StagingCleaner removes it later, with the abandoned staging files.
        }
    }
}
