package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The short way for the most common write: small content, no options, and a free name in a directory that exists. It gives
 * up at anything unusual, which a caller that still has the content can afford. So its staging file needs no lock.
 */
final class NewFiles {
    private static final int LARGEST = 64 * 1024;

    /** After this many in a row, the system's times are taken to be coarse. */
    private static final int MOST_COARSE_TIMES = 16;

    private final Folder folder;
    private final AtomicInteger coarseTimes = new AtomicInteger();

    NewFiles(Folder folder) {
        this.folder = folder;
    }

    /** Empty if nothing was written. */
    Optional<ResourceInfo> tryToWrite(StorePath path, byte[] content, WriteMode mode) throws IOException {
        if (content.length > LARGEST
                || !mode.options().isEmpty()
                || !mode.metadata().isEmpty()
                || folder.platform().pinsOpenFiles()
                || (!folder.sync() && folder.locator().seemsTaken(path))) {
            return Optional.empty();
        }
        try {
            // With no wait for the device, all can be done under the lock, after one look.
            return folder.sync() ? write(path, content) : folder.lock().holdingForNewName(() -> write(path, content));
        } catch (FileSystemException ex) {
            // The long way overcomes it, or explains it.
            return Optional.empty();
        }
    }

    private Optional<ResourceInfo> write(StorePath path, byte[] content) throws IOException {
        DiskEntry target = prepare(path);
        if (target == null
                || folder.directories().isSweepDue(folder.root())
                || folder.directories().isSweepDue(target.directory())) {
            return Optional.empty();
        }
        folder.writers().noteThisUser();
        Instant before = Instant.now();
        StagingFile staging = StagingFile.unlocked(target.directory());
        try {
            ResourceInfo info = DiskEntry.describe(path, fill(staging, content, target, before));
            if (folder.sync()) {
                staging.force();
            }
            staging.finishWriting();
            boolean published = folder.sync()
                    ? publishDurably(path, staging, target)
                    : staging.publish(target.file(), true, folder.platform());
            return published ? Optional.of(info) : Optional.empty();
        } finally {
            staging.discard();
        }
    }

    private boolean publishDurably(StorePath path, StagingFile staging, DiskEntry target) throws IOException {
        RootLock.Guarded<Boolean> naming = () -> {
            DiskEntry now = prepare(path);
            return now != null
                    && now.file().equals(target.file())
                    && staging.publish(target.file(), true, folder.platform());
        };
        if (folder.directories().nameAndSync(target.directory(), naming)) {
            return true;
        }
        if (!folder.lock().holdingForNewName(naming)) {
            return false;
        }
        folder.directories().sync(target.directory());
        return true;
    }

    /** Null unless the name is free. */
    private @Nullable DiskEntry prepare(StorePath path) throws IOException {
        DiskEntry target = folder.locator().locate(path);
        if (target.attributes() != null
                || target.obstacle() != null
                || !Objects.requireNonNull(target.parent()).isDirectory()) {
            return null;
        }
        folder.spelling().require(target);
        folder.directories().beforeChanging(target.directory());
        return target;
    }

    /**
     * Linux 6.13 and later give an exact time to a file that has just been looked at. A time since this write began is as
     * good as a {@link VersionStamp}, and spares its calls.
     */
    private BasicFileAttributes fill(StagingFile staging, byte[] content, DiskEntry target, Instant before)
            throws IOException {
        boolean mayBeExact = coarseTimes.get() < MOST_COARSE_TIMES && content.length > 0 && staging.size() == 0;

        staging.write(content, 0, content.length);
        if (mayBeExact) {
            BasicFileAttributes written = Locator.attributes(staging.path());
            Instant time = written.lastModifiedTime().toInstant();
            if (!time.isBefore(before) && !time.isAfter(Instant.now())) {
                coarseTimes.set(0);
                return written;
            }
            coarseTimes.incrementAndGet();
        }
        return VersionStamp.stamp(staging.path(), target);
    }
}
