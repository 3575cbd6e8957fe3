package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies staged content to the end of a file, under the lock or a claim, and takes it back if that fails halfway. */
final class DiskAppend {

    private final Folder folder;
    private final DiskEntry target;
    private final StagingFile staging;

    DiskAppend(Folder folder, DiskEntry target, StagingFile staging) {
        this.folder = folder;
        this.target = target;
        this.staging = staging;
    }

    /** Null metadata leaves the file's as it is. */
    Committed commit(StorePath path, byte @Nullable [] metadata) throws IOException {
        Path file = target.file();
        try (Closeable marker = folder.claims().markAppend()) {
            FileChannel channel =
                    FileChannel.open(file, target.openOptions(StandardOpenOption.WRITE, StandardOpenOption.APPEND));
            try (channel) {
                staging.copyTo(channel);
                if (metadata != null) {
                    MetadataAttribute.write(file, metadata);
                    // Without new bytes, the version would stay.
                    VersionStamp.stamp(file, target);
                }
            } catch (IOException | RuntimeException ex) {
                undo(ex);
                throw ex;
            }
        }
        ResourceInfo info = DiskEntry.describe(path, Locator.attributes(file));
        if (!folder.sync()) {
            return new Committed(info, () -> {});
        }
        // Opened while it is ours, so that it is this file that is synced even if it is moved next.
        FileChannel appended = FileChannel.open(file, StandardOpenOption.WRITE);
        return new Committed(info, () -> {
            try (appended) {
                Platform.force(appended);
            } catch (ClosedByInterruptException ex) {
                Platform.uninterruptibly(file, StandardOpenOption.WRITE, Platform::force);
            }
            folder.directories().syncNameOf(target);
        });
    }

    private void undo(Exception cause) throws IOException {
        try {
            Platform.uninterruptibly(target.file(), StandardOpenOption.WRITE, channel -> {
                if (!onlyThisWriteFollows()) {
                    throw new IOException("another program has changed it too");
                }
                channel.truncate(target.size());
            });
        } catch (IOException ex) {
            throw new IOException(
                    cause.getMessage() + ". Part of the append may have stayed in the file: " + ex.getMessage(), cause);
        }
        try {
            Files.setLastModifiedTime(target.file(), target.modified());
        } catch (IOException ex) {
            // The content is as it was, under a new version.
        }
    }

    /** Other programs append without the lock, and what they added is not ours to cut off. */
    private boolean onlyThisWriteFollows() throws IOException {
        if (!target.hasKeyOf(Locator.attributes(target.file()))) {
            return false;
        }
        if (!Files.isReadable(target.file()) || !Files.exists(staging.path())) {
            return true;
        }
        try (InputStream written = Files.newInputStream(target.file());
                InputStream staged = Files.newInputStream(staging.path())) {
            written.skipNBytes(target.size());
            for (byte[] chunk = written.readNBytes(8192); chunk.length > 0; chunk = written.readNBytes(8192)) {
                if (!Arrays.equals(chunk, staged.readNBytes(chunk.length))) {
                    return false;
                }
            }
            return true;
        }
    }
}
