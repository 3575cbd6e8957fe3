package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Collects content in a staging file, then renames it into place or, for an append, copies it to the file's end. */
final class DiskWrite implements PendingWrite {

    private static final int BUFFER_SIZE = 32 * 1024;
    private static final int STAGING_ATTEMPTS = 100;

    private final Folder folder;
    private final StorePath path;
    private final WriteMode mode;
    private StagingFile staging;
    private byte[] buffer = new byte[0];
    private int buffered;

    DiskWrite(Folder folder, StorePath path, WriteMode mode) throws IOException {
        this.folder = folder;
        this.path = path;
        this.mode = mode;
        this.staging = stage();
    }

    /**
     * Stages in the nearest directory that exists: it is on the target's mount and passes on the same group and default
     * permissions, and an aborted write leaves no directory behind.
     */
    private StagingFile stage() throws IOException {
        for (int attempt = 1; ; attempt++) {
            DiskEntry target = folder.checkWritable(path, mode);
            folder.directories().sweepIfDue(folder.root());
            folder.directories().sweepIfDue(target.existingDirectory());
            try {
                return new StagingFile(target.existingDirectory(), ownership(target));
            } catch (NoSuchFileException ex) {
                // This is the first write, or a delete has just removed the file or pruned its directory.
                if (attempt == STAGING_ATTEMPTS) {
                    throw new IOException("could not create a file in " + target.existingDirectory(), ex);
                }
                folder.directories().create(folder.root());
            }
        }
    }

    private @Nullable Ownership ownership(DiskEntry target) throws IOException {
        if (!target.isFile() || !folder.platform().hasUnixAttributes()) {
            return null;
        }
        Ownership ownership = Ownership.of(target.file());
        // A rename would get past the protection.
        if (ownership.isWriteProtected() && !Files.isWritable(target.file())) {
            throw new AccessDeniedException(target.file().toString());
        }
        return ownership;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > BUFFER_SIZE - buffered) {
            flush();
        }
        if (length >= BUFFER_SIZE) {
            staging.write(bytes, offset, length);
            return;
        }
        if (buffered + length > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(BUFFER_SIZE, Math.max(buffered + length, 2 * buffer.length)));
        }
        System.arraycopy(bytes, offset, buffer, buffered, length);
        buffered += length;
    }

    private void flush() throws IOException {
        staging.write(buffer, 0, buffered);
        buffered = 0;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        finishStaging();
        Committed committed;
        try {
            committed = folder.lock().holding(this::publish);
        } catch (NoSuchFileException ex) {
            throw removedMeanwhile(ex);
        }
        // The wait for the device comes after the lock is released, so that writers overlap.
        committed.makeDurable.run();
        return committed.info;
    }

    /** Commits a file's content, durably, while the caller holds the lock. */
    void commitCopyOf(Path source) throws IOException {
        try (InputStream in = Files.newInputStream(source, NOFOLLOW_LINKS)) {
            byte[] chunk = new byte[StagingFile.LARGEST_TRANSFER];
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                write(chunk, 0, count);
            }
        }
        finishStaging();
        try {
            publish().makeDurable.run();
        } catch (NoSuchFileException ex) {
            throw removedMeanwhile(ex);
        }
    }

    private void finishStaging() throws IOException {
        flush();
        if (folder.sync() && !mode.appends()) {
            staging.force();
        }
    }

    private Committed publish() throws IOException {
        DiskEntry target = folder.checkWritable(path, mode);
        return mode.appends() && target.isFile() ? append(target) : replace(target);
    }

    private static IOException removedMeanwhile(NoSuchFileException ex) {
        return new IOException("another program removed " + ex.getFile() + " during the write", ex);
    }

    private Committed replace(DiskEntry target) throws IOException {
        if (folder.sync() && mode.appends()) {
            staging.force();
        }
        if (folder.platform().pinsOpenFiles()) {
            staging.finishWriting();
        }
        Ownership ownership = ownership(target);
        BasicFileAttributes stamped;
        try {
            stamped = stamp(target);
        } catch (NoSuchFileException ex) {
            // A file took the name of the directory that this was staged in, and has since gone again.
            staging = staging.copyInto(target.existingDirectory(), ownership);
            stamped = stamp(target);
        }
        staging.finishWriting();
        if (ownership != null) {
            ownership.applyTo(staging.path());
        }
        folder.makeRoom(path, target);
        staging.renameTo(target.file(), folder.platform());
        return new Committed(
                DiskEntry.describe(path, stamped), () -> folder.directories().sync(target.directory()));
    }

    /**
     * Gives the new file a time that no earlier version had. The kernel's clock ticks too slowly for that, and inodes
     * are reused at once. Where the file system rounds times, the step grows until it shows.
     */
    private BasicFileAttributes stamp(DiskEntry target) throws IOException {
        Instant now = Instant.now();
        Instant old = target.isFile() ? target.modified().toInstant() : Instant.EPOCH;
        // A time far ahead is another clock's mistake, and not one to carry on.
        Instant floor = old.isAfter(now.plus(Duration.ofDays(1))) ? Instant.EPOCH : old;
        for (long step = 1000; ; step *= 10) {
            Instant earliest = floor.plusNanos(step);
            Files.setLastModifiedTime(staging.path(), FileTime.from(now.isAfter(earliest) ? now : earliest));
            BasicFileAttributes stamped = Locator.attributes(staging.path());
            if (stamped.lastModifiedTime().toInstant().isAfter(floor) || step > TimeUnit.SECONDS.toNanos(2)) {
                return stamped;
            }
        }
    }

    private Committed append(DiskEntry target) throws IOException {
        Path file = target.file();
        try (Closeable marker = folder.lock().markAppend()) {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
            try (channel) {
                staging.copyTo(channel);
            } catch (IOException | RuntimeException ex) {
                undoAppend(target, ex);
                throw ex;
            }
        }
        ResourceInfo info = DiskEntry.describe(path, Locator.attributes(file));
        if (!folder.sync()) {
            return new Committed(info, () -> {});
        }
        // Opened under the lock, so that it is this file that is synced even if it is moved next.
        FileChannel appended = FileChannel.open(file, StandardOpenOption.WRITE);
        return new Committed(info, () -> {
            try (appended) {
                appended.force(true);
            } catch (ClosedByInterruptException ex) {
                Platform.uninterruptibly(file, StandardOpenOption.WRITE, channel -> channel.force(true));
            }
        });
    }

    private static void undoAppend(DiskEntry target, Exception cause) {
        try {
            Platform.uninterruptibly(
                    target.file(), StandardOpenOption.WRITE, channel -> channel.truncate(target.size()));
            Files.setLastModifiedTime(target.file(), target.modified());
        } catch (IOException ex) {
            cause.addSuppressed(ex);
        }
    }

    @Override
    public void close() {
        staging.discard();
    }

    private record Committed(ResourceInfo info, Step makeDurable) {}

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }
}
