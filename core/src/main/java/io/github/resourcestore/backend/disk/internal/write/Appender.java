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

/** Publishes a write by copying its content to the end of a file, and takes that back if it fails halfway. */
final class Appender {
    private final FileLeases leases;
    private final DeviceSync sync;
    private final DiskReader reader;
    private final Stager stager;
    private final Replacer replacer;
    private final WriterRegistry writers;

    /** The identity of the file that each name had when it was last synced. */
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

    /** Under the root lock or a lease. */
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
            // Another attempt could append the content twice.
            throw OsError.removedDuringWrite(ex);
        }
    }

    /**
     * In a shared folder, another user's file can be replaced but not opened for writing. That is done only if that
     * user writes through a store too: any other program may hold the file open, and would go on writing to the old
     * one.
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

    /** Null metadata leaves the file's as it is. */
    private void copyToEnd(StagingFile content, DiskEntry target, byte @Nullable [] metadata) throws IOException {
        try (Closeable announced = leases.announceAppend()) {
            FileChannel channel = FileChannel.open(target.file(), target.openOptions(WRITE, APPEND));
            try (channel) {
                content.copyTo(channel);
                if (metadata != null) {
                    MetadataAttribute.write(target.file(), metadata);
                    // Without new bytes, the version would stay.
                    VersionStamp.stamp(target.file(), target, Instant.MAX);
                }
            } catch (IOException | RuntimeException ex) {
                undo(content, target, ex);
                throw ex;
            }
        }
    }

    private IoRunnable syncing(DiskEntry target) throws IOException {
        if (!sync.isEnabled()) {
            return () -> {};
        }
        // Opened while it is ours, so that it is this file that is synced even if it is moved next.
        FileChannel appended = FileChannel.open(target.file(), WRITE);
        return () -> {
            Interrupts.postpone(() -> {
                try (FileChannel channel = appended.isOpen() ? appended : FileChannel.open(target.file(), WRITE)) {
                    sync.content(channel);
                }
            });
            // Whoever gave the file its name may not have synced that yet, and the append would be lost with it.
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
            // The content is as it was, under a new version.
        }
    }

    /** Other programs append without the lock, and what they added is not ours to cut off. */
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
