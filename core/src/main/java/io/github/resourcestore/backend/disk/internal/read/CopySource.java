package io.github.resourcestore.backend.disk.internal.read;

import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * The open source file of a copy or a move, with the permissions and metadata that belong to the opened content.
 *
 * @param size the file's size at a moment when no append was in progress
 * @param permissions null on a file system without modes
 * @param metadata the metadata attribute, unparsed, so that a damaged one does not prevent a copy
 */
@SuppressWarnings("ArrayRecordComponent")
public record CopySource(
        DiskEntry entry,
        FileChannel channel,
        long size,
        @Nullable PermissionSnapshot permissions,
        byte @Nullable [] metadata)
        implements Closeable {
    public Path file() {
        return entry.file();
    }

    /** Whether the source's path still leads to the file that was opened, with the same content. */
    public boolean isUnchanged() throws IOException {
        BasicFileAttributes now = DirectoryEntries.attributesIfExists(file());
        return now != null && entry.hasVersionOf(now) && size == entry.size();
    }

    /** Whether the file that was opened has been written since, as opposed to replaced. */
    public boolean wasWrittenInPlace() throws IOException {
        BasicFileAttributes now = DirectoryEntries.attributesIfExists(file());
        return channel.size() != size || (now != null && entry.hasKeyOf(now) && !entry.hasVersionOf(now));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
