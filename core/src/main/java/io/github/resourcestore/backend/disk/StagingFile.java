package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The hidden file that collects a write. Its writer holds a lock on it, which the system drops if the writer dies. */
final class StagingFile {

    static final String PREFIX = StorePath.RESERVED_PREFIX + "staging-";

    /** The same for every class loader in this JVM, and different after a restart, even with the same process id. */
    private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-"
            + ProcessHandle.current()
                    .info()
                    .startInstant()
                    .orElseGet(Instant::now)
                    .toEpochMilli() + "-";

    /** Beyond any content, because Windows would block reads of a locked range. */
    private static final long LOCK_POSITION = Long.MAX_VALUE - 1;

    /** The JDK passes each heap buffer through a direct buffer of the same size, and caches that for the thread. */
    static final int LARGEST_TRANSFER = 256 * 1024;

    private static final Set<OpenOption> OPTIONS =
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.READ);
    private static final Log logger = LogFactory.getLog(StagingFile.class);

    private final Path path;
    private final FileChannel channel;
    private boolean published;

    /** With an ownership to match, the content is never readable by more people than the file it replaces. */
    StagingFile(Path directory, @Nullable Ownership ownership) throws IOException {
        path = directory.resolve(
                OWN_PREFIX + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        channel = ownership == null
                ? FileChannel.open(path, OPTIONS)
                : FileChannel.open(path, OPTIONS, ownership.whileStaged());
        try {
            channel.tryLock(LOCK_POSITION, 1, false);
        } catch (IOException ex) {
            discard();
            throw ex;
        }
    }

    /** Deletes a staging file if its writer is dead. Hold the root's lock: a live writer closes its file under it. */
    static void deleteIfAbandoned(Path file) {
        // Opening one of this process's files here would drop the writer's lock on it.
        if (String.valueOf(file.getFileName()).startsWith(OWN_PREFIX)) {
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
            if (attributes.isRegularFile() && !justCreated) {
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

    void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            done += channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, LARGEST_TRANSFER)));
        }
    }

    void force() throws IOException {
        channel.force(true);
    }

    void copyTo(FileChannel target) throws IOException {
        long size = channel.size();
        for (long done = 0; done < size; ) {
            done += channel.transferTo(done, size - done, target);
        }
    }

    /** Replaces this staging file with a synced copy. */
    StagingFile copyInto(Path directory, @Nullable Ownership ownership) throws IOException {
        StagingFile copy = new StagingFile(directory, ownership);
        try {
            copyTo(copy.channel);
            copy.force();
        } catch (IOException ex) {
            copy.discard();
            throw ex;
        }
        discard();
        return copy;
    }

    void finishWriting() throws IOException {
        channel.close();
    }

    void renameTo(Path target, Platform platform) throws IOException {
        platform.rename(path, target);
        published = true;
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
