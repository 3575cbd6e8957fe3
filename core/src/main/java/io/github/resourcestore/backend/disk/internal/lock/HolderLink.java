package io.github.resourcestore.backend.disk.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A symbolic link whose target names the process that holds the root lock. It backs up the file lock: POSIX drops a
 * process's lock when any of its threads closes the lock file, as a backup of the root does, and Java cannot prevent
 * that. Not thread-safe: the caller holds {@code JvmLockState.threads}.
 */
final class HolderLink {
    private final Path link;
    private final boolean needed;

    private @Nullable String own;

    HolderLink(Path root, FileSystemTraits traits) {
        this.link = root.resolve(StorePath.RESERVED_PREFIX + "holder");
        this.needed = traits.isPosixHost();
    }

    /**
     * Tries to create the link. If the volume has no symbolic links or no space, the file lock has to do alone.
     *
     * @return false if the link already exists, so the caller must try again; an abandoned link is removed first
     */
    boolean take() {
        own = null;
        try {
            try {
                if (needed) {
                    String tag = ProcessTag.unique();
                    Files.createSymbolicLink(link, link.getFileSystem().getPath(tag));
                    own = tag;
                }
            } catch (FileAlreadyExistsException ex) {
                if (isAbandoned(holder())) {
                    Files.deleteIfExists(link);
                }
                return false;
            }
        } catch (IOException ex) {
            // No link can be made here, so rely on the file lock alone.
        }
        return true;
    }

    boolean isFree() throws IOException {
        String holder = needed ? holder() : null;
        return holder == null || isAbandoned(holder);
    }

    private @Nullable String holder() throws IOException {
        try {
            return Files.readSymbolicLink(link).toString();
        } catch (NoSuchFileException ex) {
            return null;
        } catch (FileSystemException ex) {
            // A restored backup can hold the link as a plain file, which counts as abandoned. A volume without links
            // can refuse the call.
            return Files.exists(link, NOFOLLOW_LINKS) ? "" : null;
        }
    }

    private boolean isAbandoned(@Nullable String holder) {
        return holder != null && (holder.isEmpty() || !HolderLiveness.mayBeAlive(holder));
    }

    void release() throws IOException {
        if (own != null) {
            if (!own.equals(holder())) {
                throw HolderLiveness.overtaken();
            }
            Files.deleteIfExists(link);
        }
    }
}
