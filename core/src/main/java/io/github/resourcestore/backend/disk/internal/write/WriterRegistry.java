package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Records which users write to a shared root through a store. Each leaves an extended attribute on the root, once. */
final class WriterRegistry {
    private static final String ATTRIBUTE = "user:resource-store.writer.";

    private final Path root;
    private volatile boolean registered;

    WriterRegistry(Path root, FileSystemTraits traits) {
        this.root = root;
        this.registered = !traits.hasModes();
    }

    /**
     * Registers this process's user, if the root is shared. Java does not expose the user id, so it is read from the
     * owner of a trial file.
     */
    void registerThisUser() {
        try {
            if (!registered && PosixPermissions.of(root).isShared()) {
                try (StagingFile trial = StagingFile.forOwner(root)) {
                    Files.setAttribute(
                            root, ATTRIBUTE + PosixPermissions.of(trial.path()).owner(), new byte[0]);
                }
            }
        } catch (IOException | UnsupportedOperationException ex) {
            // Others will then not append to this user's files, unless the files' own permissions allow it.
        }
        registered = true;
    }

    boolean includes(int user) {
        try {
            return Files.getAttribute(root, ATTRIBUTE + user) != null;
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException ex) {
            return false;
        }
    }
}
