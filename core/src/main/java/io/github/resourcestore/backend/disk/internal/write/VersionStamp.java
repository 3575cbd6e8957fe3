package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * Gives each new content a modification time that no earlier content of the file had, since the time is what
 * distinguishes versions. The kernel's clock may tick too slowly for that, and inodes are reused at once. Setting a
 * time opens the file, and so drops its writer's lock on it.
 */
final class VersionStamp {
    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2001-01-01T00:00:00Z"));

    private VersionStamp() {}

    /**
     * Makes a file's modification time later than that of the file it replaces, and returns its attributes. The time
     * that the system set is kept if it is later already and precise: between {@code beforeLastWrite} and now.
     *
     * @param beforeLastWrite a moment just before the file's last write, or {@code Instant.MAX} to always set the time
     */
    static BasicFileAttributes stamp(Path file, DiskEntry replaced, Instant beforeLastWrite) throws IOException {
        Instant now = Instant.now();
        Instant old = replaced.isFile() ? replaced.modified().toInstant() : Instant.EPOCH;
        // A time more than a day ahead comes from a wrong clock, and is not carried forward.
        Instant floor = old.isAfter(now.plus(Duration.ofDays(1))) ? Instant.EPOCH : old;
        if (!beforeLastWrite.isAfter(now)) {
            BasicFileAttributes written = DirectoryEntries.attributes(file);
            Instant time = written.lastModifiedTime().toInstant();
            if (time.isAfter(floor) && !time.isBefore(beforeLastWrite) && !time.isAfter(now)) {
                return written;
            }
        }
        // If the file system rounds times, grow the step until the time changes. If it refuses to set times, accept the
        // one that the file has.
        for (long step = 1000; ; step *= 10) {
            Instant earliest = floor.plusNanos(step);
            boolean set = trySet(file, FileTime.from(now.isAfter(earliest) ? now : earliest));
            BasicFileAttributes stamped = DirectoryEntries.attributes(file);
            if (!set || stamped.lastModifiedTime().toInstant().isAfter(floor) || step > TimeUnit.SECONDS.toNanos(2)) {
                return stamped;
            }
        }
    }

    /** Refuses {@code ifVersion} in a directory whose volume refuses or ignores times. */
    static void requireUniqueVersions(Path directory) throws IOException {
        FileTime yesterday = FileTime.from(Instant.now().minus(Duration.ofDays(1)));
        try (StagingFile trial = StagingFile.plain(directory)) {
            trial.finishWriting();
            if (!trySet(trial.path(), LONG_AGO)
                    || Files.getLastModifiedTime(trial.path()).compareTo(yesterday) > 0) {
                throw new IOException(
                        "ifVersion cannot be kept here: this volume does not let the store set a file's time,"
                                + " so two contents can have the same version. Mount it with this process's user as the owner");
            }
        }
    }

    private static boolean trySet(Path file, FileTime time) throws IOException {
        try {
            // With both times given, the JDK does not read the old ones first.
            Files.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(time, time, null);
            return true;
        } catch (NoSuchFileException ex) {
            throw ex;
        } catch (FileSystemException ex) {
            return false;
        }
    }
}
