package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The users whose stores write in a shared root. Each leaves an extended attribute on the root, once. */
final class Writers {

    private static final String ATTRIBUTE = "user:resource-store.writer.";

    private final Path root;
    private volatile boolean noted;

    Writers(Path root, Platform platform) {
        this.root = root;
        this.noted = !platform.hasUnixAttributes();
    }

    /** Java does not tell a process's user id, so a trial file does. */
    void noteThisUser() {
        if (noted) {
            return;
        }
        try {
            if (Access.of(root).isShared()) {
                StagingFile trial = StagingFile.forOwner(root);
                try {
                    Files.setAttribute(root, ATTRIBUTE + Access.of(trial.path()).owner(), new byte[0]);
                } finally {
                    trial.discard();
                }
            }
        } catch (IOException | UnsupportedOperationException ex) {
            // Others will then not append to this user's files, unless the files' own permissions allow it.
        }
        noted = true;
    }

    boolean includes(int user) {
        try {
            return Files.getAttribute(root, ATTRIBUTE + user) != null;
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException ex) {
            return false;
        }
    }
}
