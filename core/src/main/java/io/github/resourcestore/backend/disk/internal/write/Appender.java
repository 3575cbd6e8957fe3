package io.github.resourcestore.backend.disk.internal.write;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PermissionPolicy;
import io.github.resourcestore.backend.disk.internal.permission.PermissionPolicy.Grant;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.read.DiskReader;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.internal.Interrupts;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a write by copying its content to the end of a file, and truncates the file again if that fails halfway.
 */
final class Appender {
    private final FileLeases leases;
    private final DeviceSync sync;
    private final DiskReader reader;
    private final Stager stager;
    private final Replacer replacer;
    private final WriterRegistry writers;

    /** For each path, the identity of the file that was there when an append last synced its directory. */
    private final BoundedCache<Path, String> syncedNames = new BoundedCache<>(10_000);

    Appender(
            FileLeases leases,
            DeviceSync sync,
            DiskReader reader,
            Stager stager,
            Replacer replacer,
            WriterRegistry writers) {
        this.leases = leases;
        this.sync = sync;
        this.reader = reader;
        this.stager = stager;
        this.replacer = replacer;
        this.writers = writers;
    }

    /** Appends a draft to an existing file. The caller must hold the root lock or a lease. */
    Optional<Committed> append(Draft draft, DiskEntry target) throws IOException {
        Path file = target.file();
        PermissionSnapshot old = stager.permissionsOf(target);
        if (old != null) {
            if (!Files.exists(draft.file().path())) {
                stager.stageToAppend(draft, target);
            }
            PosixPermissions present = old.permissions();
            PermissionSnapshot source = draft.sourcePermissions();
            int writer = PosixPermissions.of(draft.file().path()).owner();
            PosixPermissions wanted =
                    source == null ? present : PermissionPolicy.appending(present, source.permissions(), writer);
            if (!Files.isWritable(file) && Files.isReadable(file) && writers.includes(present.owner())) {
                return rewrite(draft, target, new Grant(wanted, old));
            }
            if (!wanted.equals(present)) {
                wanted.requireNoWider(wanted.grantTo(file));
            }
        }
        byte[] metadata = draft.mode.metadata().isEmpty() ? null : draft.metadataOver(MetadataAttribute.read(file));
        try {
            copyToEnd(draft.file(), target, metadata);
            return Optional.of(
                    new Committed(DiskEntry.describe(draft.path, DirectoryEntries.attributes(file)), syncing(target)));
        } catch (NoSuchFileException ex) {
            // Fail instead of retrying, since another attempt could append the content twice.
            throw OsError.removedDuringWrite(ex);
        }
    }

    /**
     * Appends by replacing the file with a copy that has the new content added. In a shared folder, another user's file
     * can be replaced but not opened for writing. This is done only if that user writes through a store too: any other
     * program may hold the file open, and would go on writing to the old file.
     */
    private Optional<Committed> rewrite(Draft draft, DiskEntry target, Grant grant) throws IOException {
        try (StagingFile whole = stager.create(target.directory(), grant);
                CopySource old = reader.openWithAttributes(draft.path)) {
            whole.setMetadata(draft.metadataOver(old.metadata()));
            whole.lock();
            whole.dropCopiedContent();
            whole.write(old.channel(), old.size());
            whole.write(draft.file());
            whole.sync(sync);
            return leases.whenFree(Purpose.CHANGE, List::of, () -> replacer.publish(whole, draft, target));
        }
    }

    /**
     * Copies content to the end of the target, and undoes that on failure.
     *
     * @param metadata the new metadata attribute, or null to keep the file's own
     */
    private void copyToEnd(StagingFile content, DiskEntry target, byte @Nullable [] metadata) throws IOException {
        try (Closeable announced = leases.announceAppend()) {
            FileChannel channel = FileChannel.open(target.file(), target.openOptions(WRITE, APPEND));
            try (channel) {
                content.copyTo(channel);
                if (metadata != null) {
                    MetadataAttribute.write(target.file(), metadata);
                    // Set a new time, or an append of no bytes would leave the version unchanged.
                    VersionStamp.stamp(target.file(), target, Instant.MAX);
                }
            } catch (IOException | RuntimeException ex) {
                undo(content, target, ex);
                throw ex;
            }
        }
    }

    /** Returns the step that makes an append durable, to be run after the lock is released. */
    private IoRunnable syncing(DiskEntry target) throws IOException {
        if (!sync.isEnabled()) {
            return () -> {};
        }
        // Open the file while the lock or lease is held, so that this file is synced even if it is moved next.
        FileChannel appended = FileChannel.open(target.file(), WRITE);
        return () -> {
            Interrupts.postpone(() -> {
                try (FileChannel channel = appended.isOpen() ? appended : FileChannel.open(target.file(), WRITE)) {
                    sync.content(channel);
                }
            });
            // Whoever created the file may not have synced its directory yet, and a power cut would then lose the file
            // with this append.
            BasicFileAttributes attributes = Objects.requireNonNull(target.attributes());
            String identity = attributes.fileKey() + " " + attributes.creationTime();
            if (!identity.equals(syncedNames.get(target.file()))) {
                sync.directory(target.directory());
                syncedNames.put(target.file(), identity);
            }
        };
    }

    private static void undo(StagingFile content, DiskEntry target, Exception cause) throws IOException {
        try {
            Interrupts.postpone(() -> {
                try (FileChannel channel = FileChannel.open(target.file(), WRITE)) {
                    if (!endsOnlyWith(content, target)) {
                        throw new IOException("another program has changed it too");
                    }
                    channel.truncate(target.size());
                }
            });
        } catch (IOException ex) {
            throw new IOException(
                    cause.getMessage() + ". Part of the append may have stayed in the file: " + ex.getMessage(), cause);
        }
        try {
            Files.setLastModifiedTime(target.file(), target.modified());
        } catch (IOException ex) {
            // The content is restored, but has a new version.
        }
    }

    /**
     * Whether all that follows the target's old end came from this append. Other programs append without the lock, and
     * their bytes must not be truncated.
     */
    private static boolean endsOnlyWith(StagingFile content, DiskEntry target) throws IOException {
        if (!target.hasKeyOf(DirectoryEntries.attributes(target.file()))) {
            return false;
        }
        if (!Files.isReadable(target.file()) || !Files.exists(content.path())) {
            return true;
        }
        try (InputStream written = Files.newInputStream(target.file());
                InputStream staged = Files.newInputStream(content.path())) {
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
