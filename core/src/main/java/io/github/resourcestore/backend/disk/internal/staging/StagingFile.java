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

    /**
     * The most bytes to read or write in one call. The JDK passes each heap buffer through a direct buffer of the same
     * size, and caches that for the thread.
     */
    public static final int LARGEST_TRANSFER = 256 * 1024;

    /**
     * The byte that {@link #lock()} locks. It lies beyond any content, because Windows blocks reads of a locked range.
     */
    private static final long LOCK_POSITION = Long.MAX_VALUE - 1;

    private static final Set<OpenOption> NEW = Set.of(CREATE_NEW, WRITE, READ);
    private static final FileAttribute<?> FOR_OWNER = PosixPermissions.initially(0600);
    private static final Log logger = LogFactory.getLog(StagingFile.class);

    private final Path path;
    private final FileChannel channel;

    /** The file that this one was created as a copy of, with its content and attributes; null if it started empty. */
    private final @Nullable Path copiedFrom;

    /** Permissions that are set only on publishing, because they would lock the writer out; otherwise null. */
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

    /** Creates a staging file with the default permissions of a new file. */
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
     * Locks the file, to show other processes that its writer is alive. Closing any other channel to the file drops the
     * lock, and setting an attribute does just that.
     */
    public void lock() throws IOException {
        try {
            channel.tryLock(LOCK_POSITION, 1, false);
        } catch (IOException ex) {
            // On a volume without locks, no clean-up can conclude that the file is abandoned either.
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

    /** Sets the metadata attribute. Null means no metadata, and removes an attribute that was copied with the file. */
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

    /**
     * Copies the content to a channel. While this file's own channel is open it reads through that, which works even if
     * the file has been deleted.
     */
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

    /** Flushes the content to the device. Call it only when the content is complete: a second call does nothing. */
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
     * Gives the file the target's name.
     *
     * @param replace whether to replace a file that has that name by now
     * @return false if a file has the name and was not replaced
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
            // The file may have been removed with its directory, and a file may now have that directory's name.
            if (Files.exists(path)) {
                logger.warn("Could not remove the staging file " + path, ex);
            }
        }
    }
}
