package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The hidden file that collects a write. Its writer holds a lock on it, which the system drops if the writer dies. */
final class StagingFile {

    static final String PREFIX = StorePath.RESERVED_PREFIX + "staging-";

    /** Beyond any content, because Windows would block reads of a locked range. */
    private static final long LOCK_POSITION = Long.MAX_VALUE - 1;

    /** The JDK passes each heap buffer through a direct buffer of the same size, and caches that for the thread. */
    static final int LARGEST_TRANSFER = 256 * 1024;

    private static final Set<OpenOption> NEW =
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.READ);
    private static final Log logger = LogFactory.getLog(StagingFile.class);

    private final Path path;
    private final FileChannel channel;

    /** What it gets last, if that would keep its writer out. */
    private @Nullable Access lastGrant;

    private boolean published;

    /** Whether it is a copy, with the attributes of its model. */
    private boolean adopted;

    private @Nullable FileLock lock;

    private StagingFile(Path path, FileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    private StagingFile locked() throws IOException {
        lock();
        return this;
    }

    private void lock() throws IOException {
        try {
            if (lock != null) {
                lock.release();
            }
            lock = channel.tryLock(LOCK_POSITION, 1, false);
        } catch (IOException ex) {
            // Without locks, nobody can take it for abandoned either.
            if (!Refusal.UNSUPPORTED.caused(ex)) {
                discard();
                throw ex;
            }
        }
    }

    static Path newName(Path directory) {
        return directory.resolve(PREFIX + ProcessTag.unique());
    }

    /** With the permissions of any new file. */
    static StagingFile plain(Path directory) throws IOException {
        return unlocked(directory).locked();
    }

    /** One that others may take for abandoned. */
    static StagingFile unlocked(Path directory) throws IOException {
        Path path = newName(directory);
        return new StagingFile(path, FileChannel.open(path, NEW));
    }

    static StagingFile forOwner(Path directory) throws IOException {
        Path path = newName(directory);
        return new StagingFile(
                        path,
                        FileChannel.open(path, NEW, PosixFilePermissions.asFileAttribute(Access.permissions(0600))))
                .locked();
    }

    /** Takes a {@link PrivateCopy} out of its folder, once its permissions are right. */
    static StagingFile adopt(Path copy, Path directory, Access access, boolean keepContent) throws IOException {
        Access granted = access.usableByOwner().grantTo(copy);
        Permissions.requireWithin(access, granted);
        StagingFile staging = new StagingFile(
                        newName(directory), FileChannel.open(copy, StandardOpenOption.READ, StandardOpenOption.WRITE))
                .locked();
        try {
            staging.adopted = true;
            staging.lastGrant = access.equals(access.usableByOwner()) ? null : access;
            if (keepContent) {
                staging.channel.position(staging.channel.size());
            } else {
                staging.clear();
            }
            Files.move(copy, staging.path, StandardCopyOption.ATOMIC_MOVE);
            return staging;
        } catch (IOException ex) {
            staging.discard();
            throw ex;
        }
    }

    /** Sets the permissions of a file that is still empty, and discards it if they end up beyond the limit. */
    StagingFile granting(Access access, Access limit) throws IOException {
        try {
            Permissions.requireWithin(limit, access.usableByOwner().grantTo(path));
            lastGrant = access.equals(access.usableByOwner()) ? null : access;
            return this;
        } catch (IOException ex) {
            discard();
            throw ex;
        }
    }

    /** Deletes a staging file if its writer is dead. Hold the root's lock: a live writer closes its file under it. */
    static void deleteIfAbandoned(Path file) {
        // Opening one of this process's files here would drop the writer's lock on it.
        if (String.valueOf(file.getFileName()).startsWith(PREFIX + ProcessTag.OWN)) {
            return;
        }
        try {
            BasicFileAttributes attributes = Locator.attributes(file);
            // A writer locks before its first byte, so only a new, empty file can be live and not yet locked.
            boolean justCreated = attributes.size() == 0
                    && attributes
                            .lastModifiedTime()
                            .toInstant()
                            .isAfter(Instant.now().minusSeconds(60));
            if (attributes.isDirectory()) {
                PrivateCopy.deleteIfAbandoned(file, attributes.lastModifiedTime());
            } else if (attributes.isRegularFile() && !justCreated) {
                try (FileChannel probe = FileChannel.open(file, StandardOpenOption.READ, NOFOLLOW_LINKS)) {
                    if (probe.tryLock(LOCK_POSITION, 1, true) != null) {
                        Files.delete(file);
                    }
                }
            }
        } catch (IOException | OverlappingFileLockException ex) {
            logger.debug("Left the staging file " + file + " alone", ex);
        }
    }

    Path path() {
        return path;
    }

    /** Setting an attribute opens and closes the file, which drops the lock. */
    void setMetadata(byte @Nullable [] attribute) throws IOException {
        if (attribute != null || adopted) {
            MetadataAttribute.write(path, attribute);
            lock();
        }
    }

    long size() throws IOException {
        return channel.size();
    }

    void clear() throws IOException {
        channel.truncate(0);
    }

    void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            done += channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, LARGEST_TRANSFER)));
        }
    }

    void write(DiskSource source) throws IOException {
        transfer(source.channel(), source.size(), channel);
    }

    void write(StagingFile other) throws IOException {
        other.copyTo(channel);
    }

    void force() throws IOException {
        Platform.force(channel);
    }

    /** It reads through the open channel while there is one, which works even if the name has been removed. */
    void copyTo(FileChannel target) throws IOException {
        if (channel.isOpen()) {
            transfer(channel, channel.size(), target);
            return;
        }
        try (FileChannel reopened = FileChannel.open(path)) {
            transfer(reopened, reopened.size(), target);
        }
    }

    private static void transfer(FileChannel source, long size, FileChannel target) throws IOException {
        for (long done = 0; done < size; ) {
            long count = source.transferTo(done, size - done, target);
            if (count == 0 && source.size() <= done) {
                throw new EOFException("another program cut the file short while it was being read");
            }
            done += count;
        }
    }

    void finishWriting() throws IOException {
        channel.close();
    }

    /**
     * Gives the file its name.
     *
     * @param replace whether a file that has the name by now is replaced
     * @return false if one has, and was not
     */
    boolean publish(Path target, boolean replace, Platform platform) throws IOException {
        if (lastGrant != null) {
            lastGrant.grantTo(path);
        }
        try {
            if (replace || !platform.link(path, target)) {
                platform.rename(path, target);
            } else {
                discard();
            }
            published = true;
            return true;
        } catch (FileAlreadyExistsException ex) {
            return false;
        }
    }

    void discard() {
        if (!published) {
            try {
                channel.close();
            } catch (IOException ex) {
                logger.debug("Could not close the staging file " + path, ex);
            }
            try {
                Files.deleteIfExists(path);
            } catch (IOException ex) {
                // If it was evicted, a file may now have the name of its directory.
                if (Files.exists(path)) {
                    logger.warn("Could not remove the staging file " + path, ex);
                }
            }
        }
    }
}
