package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.nio.file.Files;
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

    /** A moment before the last bytes were written, or {@code Instant.MAX} if that is not known. */
    Instant beforeLastWrite = Instant.MAX;

    private @Nullable StagingFile file;
    private Predicate<@Nullable PermissionSnapshot> fitsTarget = any -> false;
    private byte[] buffer = new byte[0];
    private int buffered;

    /**
     * Creates the draft of a plain write.
     *
     * @param content the whole content, of at most {@code BUFFER_SIZE} bytes, or an empty array if it is written later
     */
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

    /**
     * Whether the staging file's permissions are still right for replacing the target.
     *
     * @param target the target's current permissions, or null if it is a new file
     */
    boolean canReplace(@Nullable PermissionSnapshot target) {
        return fitsTarget.test(target);
    }

    /** Marks the draft for staging again if its staging file is gone. Call it when a step finds some file missing. */
    void checkStagingFile() {
        if (file != null && !Files.exists(file.path())) {
            fitsTarget = any -> false;
        }
    }

    /**
     * Replaces the staging file, and deletes the old one.
     *
     * @param next a staging file that already holds the old one's content
     * @param fits the test for {@link #canReplace}
     */
    void switchTo(StagingFile next, Predicate<@Nullable PermissionSnapshot> fits) {
        close();
        file = next;
        fitsTarget = fits;
        beforeLastWrite = Instant.MAX;
    }

    /**
     * Returns the metadata attribute that results from applying this write's options over an existing attribute.
     *
     * @param kept the existing attribute, or null if there is none
     */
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

    /** Flushes the buffer to the staging file, and returns that file. Call it once no more content will come. */
    StagingFile complete() throws IOException {
        if (buffered > 0) {
            beforeLastWrite = Instant.now();
            // Linux 6.13 and later give a write a fine-grained time if the file's attributes have just been read.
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
