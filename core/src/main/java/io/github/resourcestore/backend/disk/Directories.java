package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Creates the directories that files need, and removes those and the staging files that nothing needs any more. */
final class Directories {

    private static final long SWEEP_INTERVAL = TimeUnit.HOURS.toNanos(1);
    private static final int MOST_REMEMBERED = 10_000;
    private static final Log logger = LogFactory.getLog(Directories.class);

    private final Path root;
    private final Platform platform;
    private final RootLock lock;
    private final boolean sync;
    private final Map<Path, Long> lastSwept = new ConcurrentHashMap<>();

    Directories(Path root, Platform platform, RootLock lock, boolean sync) {
        this.root = root;
        this.platform = platform;
        this.lock = lock;
        this.sync = sync;
    }

    void create(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            create(parent);
            try {
                Files.createDirectory(directory);
            } catch (FileAlreadyExistsException ex) {
                if (!Files.isDirectory(directory)) {
                    throw new IOException(directory + " is not a directory", ex);
                }
            }
            sync(parent);
        }
    }

    void sync(Path directory) throws IOException {
        if (sync) {
            platform.syncDirectory(directory);
        }
    }

    /** Removes a directory and its parents while they are empty, under the lock. Returns the first that stays. */
    Path prune(Path directory) {
        Path current = directory;
        while (!current.equals(root) && removeIfEmpty(current)) {
            current = Objects.requireNonNull(current.getParent());
        }
        return current;
    }

    /**
     * Removes a tree that holds nothing but directories and staging files, under the lock.
     *
     * @param evict whether live staging files go too; their writers keep the content open, and stage it again
     */
    boolean removeIfUnused(Path directory, boolean evict) throws IOException {
        for (Path entry : entries(directory)) {
            if (isStaging(entry) && evict) {
                Files.deleteIfExists(entry);
            } else if (isStaging(entry)) {
                StagingFile.deleteIfAbandoned(entry);
            } else if (isRealDirectory(entry)) {
                removeIfUnused(entry, evict);
            }
        }
        return removeIfEmpty(directory);
    }

    private static boolean removeIfEmpty(Path directory) {
        try {
            if (isRealDirectory(directory)) {
                Files.delete(directory);
                return true;
            }
        } catch (IOException ex) {
            // It holds something, or is a mount point.
        }
        return false;
    }

    static boolean isRealDirectory(Path entry) throws IOException {
        try {
            BasicFileAttributes attributes = Locator.attributes(entry);
            return attributes.isDirectory() && !Locator.isLink(attributes);
        } catch (NoSuchFileException ex) {
            return false;
        }
    }

    /** Clears out what dead writers left, the first time a directory is changed and then once an hour. */
    void sweepIfDue(Path directory) {
        long now = System.nanoTime();
        Long last = lastSwept.get(directory);
        if (last != null && now - last < SWEEP_INTERVAL) {
            return;
        }
        if (lastSwept.size() >= MOST_REMEMBERED) {
            lastSwept.clear();
        }
        lastSwept.put(directory, now);
        try (DirectoryStream<Path> staged = Files.newDirectoryStream(directory, Directories::isStaging)) {
            for (Path file : staged) {
                lock.holding(() -> {
                    StagingFile.deleteIfAbandoned(file);
                    return file;
                });
            }
        } catch (IOException | DirectoryIteratorException ex) {
            logger.debug("Could not look for abandoned staging files in " + directory, ex);
        }
    }

    static boolean isStaging(Path entry) {
        return String.valueOf(entry.getFileName()).startsWith(StagingFile.PREFIX);
    }

    static List<Path> entries(Path directory) throws IOException {
        List<Path> entries = new ArrayList<>();
        anyEntry(directory, entry -> !entries.add(entry));
        return entries;
    }

    /** Reads a directory until an entry passes. One that has just been removed is empty. */
    static boolean anyEntry(Path directory, DirectoryStream.Filter<Path> test) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                if (test.accept(entry)) {
                    return true;
                }
            }
            return false;
        } catch (NoSuchFileException ex) {
            return false;
        } catch (DirectoryIteratorException ex) {
            throw Objects.requireNonNull(ex.getCause());
        }
    }
}
