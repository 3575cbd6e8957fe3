package io.github.resourcestore.backend.disk;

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
 * Gives each new content a time that no earlier one had, since the time is what sets versions apart. The kernel's clock
 * ticks too slowly for that, and inodes are reused at once. Hold the root's lock: setting a time opens the file, and so
 * drops its writer's lock on it.
 */
final class VersionStamp {

    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2001-01-01T00:00:00Z"));

    private VersionStamp() {}

    /** Where the file system rounds times, the step grows until it shows. Where it refuses them, its own will do. */
    static BasicFileAttributes stamp(Path staged, DiskEntry target) throws IOException {
        Instant now = Instant.now();
        Instant old = target.isFile() ? target.modified().toInstant() : Instant.EPOCH;
        // A time far ahead is another clock's mistake, and not one to carry on.
        Instant floor = old.isAfter(now.plus(Duration.ofDays(1))) ? Instant.EPOCH : old;
        for (long step = 1000; ; step *= 10) {
            Instant earliest = floor.plusNanos(step);
            boolean set = trySet(staged, FileTime.from(now.isAfter(earliest) ? now : earliest));
            BasicFileAttributes stamped = Locator.attributes(staged);
            if (!set || stamped.lastModifiedTime().toInstant().isAfter(floor) || step > TimeUnit.SECONDS.toNanos(2)) {
                return stamped;
            }
        }
    }

    /** Refuses {@code ifVersion} on a mount that refuses or ignores times, as found with a file that is not yet in use. */
    static void requireUniqueVersions(Path staged) throws IOException {
        FileTime yesterday = FileTime.from(Instant.now().minus(Duration.ofDays(1)));
        if (!trySet(staged, LONG_AGO) || Files.getLastModifiedTime(staged).compareTo(yesterday) > 0) {
            throw new IOException("ifVersion cannot be kept here: this mount does not let the store set a file's time,"
                    + " so two contents can have the same version. Mount it with this process's user as the owner");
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
