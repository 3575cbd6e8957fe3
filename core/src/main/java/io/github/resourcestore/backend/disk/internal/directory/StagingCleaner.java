package io.github.resourcestore.backend.disk.internal.directory;

import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import io.github.resourcestore.backend.disk.internal.staging.StagingFolder;
import java.io.IOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Deletes the staging files that dead writers left in a directory. It runs the first time that the directory is
 * changed, and then at most once an hour.
 */
public final class StagingCleaner {
    private static final Log logger = LogFactory.getLog(StagingCleaner.class);

    private final RootLock lock;
    private final DirectoryTree directories;
    private final HourlySchedule schedule = new HourlySchedule();

    public StagingCleaner(RootLock lock, DirectoryTree directories) {
        this.lock = lock;
        this.directories = directories;
    }

    public boolean isDue(Path directory) {
        return schedule.isDue(directory);
    }

    public void cleanIfDue(Path directory) {
        if (!isDue(directory)) {
            return;
        }
        schedule.noteDone(directory);
        try (DirectoryStream<Path> staged = Files.newDirectoryStream(directory, StagingFile::isStaging)) {
            for (Path entry : staged) {
                lock.run(() -> {
                    directories.beforeChanging(directory);
                    deleteIfAbandoned(entry);
                });
            }
        } catch (IOException | DirectoryIteratorException ex) {
            logger.debug("Could not look for abandoned staging files in " + directory, ex);
        }
    }

    /**
     * Deletes a staging file or folder if its writer is dead. The caller must hold the root lock, because a live writer
     * closes its file, and so unlocks it, under that lock.
     */
    public static void deleteIfAbandoned(Path entry) {
        String writer = DirectoryEntries.nameOf(entry).substring(StagingFile.PREFIX.length());
        // Opening one of this process's files here would drop the writer's lock on it.
        if (writer.startsWith(ProcessTag.OWN)) {
            return;
        }
        try {
            BasicFileAttributes attributes = DirectoryEntries.attributes(entry);
            Duration age = Duration.between(attributes.lastModifiedTime().toInstant(), Instant.now());
            if (attributes.isDirectory() && (age.toHours() >= 1 || ProcessTag.isKnownDead(writer))) {
                StagingFolder.delete(entry);
            } else if (attributes.isRegularFile() && (attributes.size() > 0 || age.toMinutes() >= 1)) {
                // A new, empty file is spared, because its writer may be about to lock it.
                StagingFile.deleteIfUnlocked(entry);
            }
        } catch (IOException | OverlappingFileLockException ex) {
            logger.debug("Left the staging file " + entry + " alone", ex);
        }
    }
}
