package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One write that is not committed yet. Its content is that of its staging file, followed by that of its buffer. */
final class Draft implements AutoCloseable {
    static final int BUFFER_SIZE = 64 * 1024;

    final StorePath path;
    final WriteMode mode;

    /** Null unless this is a copy or a move. */
    final @Nullable CopySource source;

    final boolean moving;

    /** A moment before the last bytes were written, or the end of time if that is not known. */
    private Instant beforeLastWrite = Instant.MAX;

    /** The staging file's attributes, if it has been given its time ahead of the lock. */
    private @Nullable BasicFileAttributes stampedAsNew;

    private @Nullable StagingFile file;
    private Predicate<@Nullable PermissionSnapshot> fitsTarget = any -> false;
    private byte[] buffer = new byte[0];
    private int buffered;

    /** The array, of no more than the buffer's size, is all of the content or else empty. */
    Draft(StorePath path, WriteMode mode, byte[] content) {
        this(path, mode, null, false);
        buffer = content;
        buffered = content.length;
    }

    Draft(StorePath path, WriteMode mode, @Nullable CopySource source, boolean moving) {
        this.path = path;
        this.mode = mode;
        this.source = source;
        this.moving = moving;
    }

    boolean isStaged() {
        return file != null;
    }

    /** Whether all content is at hand in memory, so that a staging file would exist for a moment only. */
    boolean isOnlyInMemory() {
        return file == null && buffered > 0;
    }

    @Nullable
    PermissionSnapshot sourcePermissions() {
        return source == null ? null : source.permissions();
    }

    StagingFile file() {
        return Objects.requireNonNull(file);
    }

    boolean isStagedToReplace() {
        return canReplace(null);
    }

    /** Whether the staging file may become a file that has these permissions now, or a new one if they are null. */
    boolean canReplace(@Nullable PermissionSnapshot target) {
        return fitsTarget.test(target);
    }

    /** To be called when a file has gone missing, which may be the staging file. */
    void checkStagingFile() {
        if (file != null && !Files.exists(file.path())) {
            fitsTarget = any -> false;
        }
    }

    /** Goes on in another staging file, which holds the content of this one. */
    void switchTo(StagingFile next, Predicate<@Nullable PermissionSnapshot> fits) {
        close();
        file = next;
        fitsTarget = fits;
        beforeLastWrite = Instant.MAX;
        stampedAsNew = null;
    }

    /** A new file's time need not be later than another's, so it can be set before the lock is taken. */
    void stampAsNew() throws IOException {
        try {
            stampedAsNew = VersionStamp.stamp(complete().path(), null, beforeLastWrite);
        } catch (NoSuchFileException ex) {
            // The staging file was removed. Publishing finds that too, and stages the content again.
        }
    }

    /** Gives the complete content, in the given file, a time that sets it apart from what the target holds. */
    BasicFileAttributes stamp(StagingFile content, DiskEntry target) throws IOException {
        return !target.isFile() && stampedAsNew != null && content.equals(file)
                ? stampedAsNew
                : VersionStamp.stamp(content.path(), target, beforeLastWrite);
    }

    /** The attribute for a file that had the given one: this write's options are set over it. */
    byte @Nullable [] metadataOver(byte @Nullable [] kept) throws IOException {
        WriteMode over = mode.metadata().isEmpty() ? null : mode.keeping(MetadataAttribute.parse(kept));
        return over == null ? kept : MetadataAttribute.format(over.metadata());
    }

    void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > BUFFER_SIZE - buffered) {
            file().write(buffer, 0, buffered);
            buffered = 0;
        }
        if (length >= BUFFER_SIZE) {
            file().write(bytes, offset, length);
            return;
        }
        if (buffered + length > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(BUFFER_SIZE, Math.max(buffered + length, 2 * buffer.length)));
        }
        System.arraycopy(bytes, offset, buffer, buffered, length);
        buffered += length;
    }

    /** Empties the buffer, once no more content will come. */
    StagingFile complete() throws IOException {
        if (buffered > 0) {
            beforeLastWrite = Instant.now();
            // Linux 6.13 and later give an exact time to a file that has just been looked at.
            file().size();
            file().write(buffer, 0, buffered);
            buffered = 0;
        }
        return file();
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }
}
