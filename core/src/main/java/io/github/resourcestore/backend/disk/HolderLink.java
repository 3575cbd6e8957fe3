package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A symbolic link that names the holder of a root's lock. POSIX drops a process's lock when any of its threads closes
 * the lock file, as a backup of the root does, and Java cannot prevent that. The link outlasts it. For one thread at a
 * time.
 */
final class HolderLink {

    /** After this, a holder that has lost the file lock and cannot be looked up is taken for dead. */
    static final long PATIENCE = TimeUnit.SECONDS.toNanos(10);

    private final Path link;
    private final boolean needed;
    private @Nullable String own;
    private @Nullable String other;
    private long otherSince;

    HolderLink(Path root, Platform platform) {
        this.link = root.resolve(StorePath.RESERVED_PREFIX + "holder");
        this.needed = platform.hasPosixLocks();
    }

    /** Returns false while another holds it. A mount that has no links, or no room, leaves the file lock alone at work. */
    boolean take() {
        own = null;
        if (!needed) {
            return true;
        }
        try {
            String tag = ProcessTag.unique();
            try {
                Files.createSymbolicLink(link, link.getFileSystem().getPath(tag));
                own = tag;
            } catch (FileAlreadyExistsException ex) {
                String holder = holder();
                if (holder != null && isAbandoned(holder)) {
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
            // A restored backup can hold it as a plain file, and a mount without links can refuse the question.
            return Files.exists(link, NOFOLLOW_LINKS) ? "" : null;
        }
    }

    private boolean isAbandoned(String holder) {
        if (!holder.equals(other)) {
            other = holder;
            otherSince = System.nanoTime();
        }
        return holder.isEmpty() || ProcessTag.isKnownDead(holder) || System.nanoTime() - otherSince > PATIENCE;
    }

    void release() throws IOException {
        if (own == null) {
            return;
        }
        if (!own.equals(holder())) {
            throw overtaken();
        }
        Files.deleteIfExists(link);
    }

    static IOException overtaken() {
        return new IOException("another process took the store's lock over, so the change may or may not have taken"
                + " effect. Keep other code in this JVM from opening " + StorePath.RESERVED_PREFIX + "lock");
    }
}
