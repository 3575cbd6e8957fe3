package io.github.resourcestore.backend.disk.internal.staging;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The hidden file that collects a write. Closing deletes it, unless it has been published. */
public final class StagingFile implements AutoCloseable {
    public static final String PREFIX = StorePath.RESERVED_PREFIX + "staging-";

    /** The JDK passes each heap buffer through a direct buffer of the same size, and caches that for the thread. */
    public static final int LARGEST_TRANSFER = 256 * 1024;

    /** Beyond any content, because Windows would block reads of a locked range. */
    private static final long LOCK_POSITION = Long.MAX_VALUE - 1;

    private static final Set<OpenOption> NEW = Set.of(CREATE_NEW, WRITE, READ);
    private static final FileAttribute<?> FOR_OWNER = PosixPermissions.initially(0600);
    private static final Log logger = LogFactory.getLog(StagingFile.class);

    private final Path path;
    private final FileChannel channel;

    /** The file whose content and attributes it began with, if any. */
    private final @Nullable Path copiedFrom;

    /** What it gets last, if that would keep its writer out. */
    private @Nullable PosixPermissions finalPermissions;

    private boolean synced;
    private boolean published;

    StagingFile(Path path, FileChannel channel, @Nullable Path copiedFrom) {
        this.path = path;
        this.channel = channel;
        this.copiedFrom = copiedFrom;
    }

    public static Path newName(Path directory) {
        return directory.resolve(PREFIX + ProcessTag.unique());
    }

    public static boolean isStaging(Path entry) {
        return DirectoryEntries.nameOf(entry).startsWith(PREFIX);
    }

    /** With the permissions of any new file. */
    public static StagingFile plain(Path directory) throws IOException {
        Path path = newName(directory);
        return new StagingFile(path, FileChannel.open(path, NEW), null);
    }

    public static StagingFile forOwner(Path directory) throws IOException {
        Path path = newName(directory);
        return new StagingFile(path, FileChannel.open(path, NEW, FOR_OWNER), null);
    }

    /** Runs a step, and deletes this file if that fails. */
    public StagingFile orDelete(IoRunnable step) throws IOException {
        try {
            step.run();
            return this;
        } catch (IOException | RuntimeException ex) {
            close();
            throw ex;
        }
    }

    /**
     * Shows other processes that its writer lives. Closing any other channel to the file, as setting an attribute does,
     * undoes it.
     */
    public void lock() throws IOException {
        try {
            channel.tryLock(LOCK_POSITION, 1, false);
        } catch (IOException ex) {
            // Without locks, nobody can take it for abandoned either.
            if (!OsError.UNSUPPORTED.caused(ex)) {
                throw ex;
            }
        }
    }

    /** Deletes another process's staging file, unless that process has {@linkplain #lock() locked} it. */
    public static void deleteIfUnlocked(Path file) throws IOException {
        try (FileChannel probe = FileChannel.open(file, READ, NOFOLLOW_LINKS)) {
            if (probe.tryLock(LOCK_POSITION, 1, true) != null) {
                Files.delete(file);
            }
        }
    }

    void grantOnPublishing(PosixPermissions permissions) {
        finalPermissions = permissions.equals(permissions.usableByOwner()) ? null : permissions;
    }

    public Path path() {
        return path;
    }

    public long size() throws IOException {
        return channel.size();
    }

    public boolean isCopyOf(Path file) {
        return file.equals(copiedFrom);
    }

    public void dropCopiedContent() throws IOException {
        if (copiedFrom != null) {
            channel.truncate(0);
        }
    }

    /** Null is none. */
    public void setMetadata(byte @Nullable [] attribute) throws IOException {
        if (attribute != null || copiedFrom != null) {
            MetadataAttribute.write(path, attribute);
        }
    }

    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            done += channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, LARGEST_TRANSFER)));
        }
    }

    public void write(FileChannel source, long size) throws IOException {
        transfer(source, size, channel);
    }

    public void write(StagingFile other) throws IOException {
        other.copyTo(channel);
    }

    /** It reads through the open channel while there is one, which works even if the name has been removed. */
    public void copyTo(FileChannel target) throws IOException {
        try (FileChannel reopened = channel.isOpen() ? null : FileChannel.open(path)) {
            FileChannel source = reopened != null ? reopened : channel;
            transfer(source, source.size(), target);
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

    /** For when the content is complete. A second call does nothing. */
    public void sync(DeviceSync device) throws IOException {
        if (!synced) {
            device.content(channel);
            synced = true;
        }
    }

    public void finishWriting() throws IOException {
        channel.close();
    }

    /**
     * Gives the file its name.
     *
     * @param replace whether a file that has the name by now is replaced
     * @return false if one has, and was not
     */
    public boolean publish(Path target, boolean replace) throws IOException {
        finishWriting();
        if (finalPermissions != null) {
            finalPermissions.grantTo(path);
        }
        try {
            if (replace || !DirectoryEntries.link(path, target)) {
                DirectoryEntries.rename(path, target);
            } else {
                close();
            }
            published = true;
        } catch (FileAlreadyExistsException ex) {
            return false;
        }
        return true;
    }

    @Override
    public void close() {
        if (published) {
            return;
        }
        try {
            try {
                channel.close();
            } finally {
                Files.deleteIfExists(path);
            }
        } catch (IOException ex) {
            // If it was evicted, a file may now have the name of its directory.
            if (Files.exists(path)) {
                logger.warn("Could not remove the staging file " + path, ex);
            }
        }
    }
}
