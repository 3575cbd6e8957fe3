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
 * A symbolic link that names the holder of a root's lock. POSIX drops a process's lock when any of its threads closes
 * the lock file, as a backup of the root does, and Java cannot prevent that. The link outlasts it. For one thread at a
 * time.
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
     * Returns false while another holds it. A volume that has no links, or no room, leaves the file lock alone at work.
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
            // See above.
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
            // A restored backup can hold it as a plain file, and a volume without links can refuse the question.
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
