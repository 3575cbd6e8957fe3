package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
    private final FolderMarks marks;
    private final DirectorySyncs syncs;
    private final Map<Path, String> namesSynced = new ConcurrentHashMap<>();
    private final Map<Path, Long> lastSwept = new ConcurrentHashMap<>();
    private final Map<Path, Long> timesLastSet = new ConcurrentHashMap<>();

    Directories(Path root, Platform platform, RootLock lock, boolean sync) {
        this.root = root;
        this.platform = platform;
        this.lock = lock;
        this.sync = sync;
        this.syncs = new DirectorySyncs(platform, lock);
        this.marks = new FolderMarks(platform);
    }

    /** Below the root, hold the lock. */
    void create(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            create(parent);
            try {
                Files.createDirectory(directory);
                if (parent.startsWith(root)) {
                    share(directory, parent);
                    marks.markAsMade(directory);
                }
            } catch (FileAlreadyExistsException ex) {
                if (!Files.isDirectory(directory)) {
                    throw new IOException(directory + " is not a directory", ex);
                }
            }
            sync(parent);
        }
    }

    /** Whatever the umask, those who share a folder can go on doing so in the folders that one of them makes there. */
    private void share(Path directory, Path parent) throws IOException {
        if (!platform.hasUnixAttributes()) {
            return;
        }
        Access made = Access.of(directory);
        Access wanted = made.sharedLike(Access.of(parent));
        if (wanted.equals(made)) {
            return;
        }
        // What looks like the group's right to write may be that of someone in an ACL, so the ACL has to come along.
        if (platform.hasPosixAcls() && removeIfEmpty(directory)) {
            Files.copy(parent, directory, StandardCopyOption.COPY_ATTRIBUTES);
        }
        wanted.grantTo(directory);
    }

    /** Must precede each change to a directory's entries, so that it is not removed later if someone has set it up. */
    void beforeChanging(Path directory) throws IOException {
        if (!directory.equals(root) && marks.wasAltered(directory)) {
            // One that is being made looks altered until its maker gives up the lock.
            lock.holding(() -> {
                marks.noteIfAltered(directory);
                return directory;
            });
        }
    }

    /** Refuses {@code ifVersion} in a directory whose mount cannot keep it, under the lock. */
    void requireUniqueVersions(Path directory) throws IOException {
        Long last = timesLastSet.get(directory);
        if (last == null || System.nanoTime() - last > SWEEP_INTERVAL) {
            beforeChanging(directory);
            Path trial = Files.createFile(StagingFile.newName(directory));
            try {
                VersionStamp.requireUniqueVersions(trial);
            } finally {
                Files.deleteIfExists(trial);
            }
            remember(timesLastSet, directory);
        }
    }

    private static void remember(Map<Path, Long> times, Path directory) {
        if (times.size() >= MOST_REMEMBERED) {
            times.clear();
        }
        times.put(directory, System.nanoTime());
    }

    void sync(Path directory) throws IOException {
        if (sync) {
            syncs.sync(directory);
        }
    }

    /** See {@link DirectorySyncs#nameAndSync}. */
    boolean nameAndSync(Path directory, RootLock.Guarded<Boolean> naming) throws IOException {
        return syncs.nameAndSync(directory, naming);
    }

    /** Whoever gave a file its name may not have synced that yet, and an append would be lost with it. Once for a file is enough. */
    void syncNameOf(DiskEntry entry) throws IOException {
        BasicFileAttributes file = Objects.requireNonNull(entry.attributes());
        String identity = file.fileKey() + " " + file.creationTime();
        if (!identity.equals(namesSynced.get(entry.file()))) {
            sync(entry.directory());
            if (namesSynced.size() >= MOST_REMEMBERED) {
                namesSynced.clear();
            }
            namesSynced.put(entry.file(), identity);
        }
    }

    /**
     * Removes a directory and its parents while they are empty and a store made them, under the lock. Returns the first
     * that stays.
     */
    Path prune(Path directory) {
        Path current = directory;
        while (!current.equals(root) && removeIfOwn(current)) {
            current = Objects.requireNonNull(current.getParent());
        }
        return current;
    }

    /** Removes an empty directory that a store made and nobody has altered, under the lock. */
    boolean removeIfOwn(Path directory) {
        try {
            if (!marks.isAsMade(directory)) {
                return false;
            }
            beforeChanging(Objects.requireNonNull(directory.getParent()));
        } catch (IOException ex) {
            return false;
        }
        return remove(directory);
    }

    boolean holdsSetUpFolder(Path tree) throws IOException {
        Path plain = Files.createDirectory(StagingFile.newName(Objects.requireNonNull(tree.getParent())));
        try {
            return holdsSetUpFolder(tree, plain);
        } finally {
            Files.deleteIfExists(plain);
        }
    }

    private boolean holdsSetUpFolder(Path tree, Path plain) throws IOException {
        return marks.isSetUp(tree, plain)
                || anyEntry(
                        tree, entry -> !isStaging(entry) && isRealDirectory(entry) && holdsSetUpFolder(entry, plain));
    }

    /**
     * Removes a tree that holds nothing but directories and staging files, under the lock. Where the system allows it,
     * live staging files go too: their writers keep the content open, and stage it again.
     */
    boolean giveWay(Path directory) throws IOException {
        for (Path entry : entries(directory)) {
            if (isStaging(entry) && !platform.pinsOpenFiles()) {
                PrivateCopy.delete(entry);
            } else if (isStaging(entry)) {
                StagingFile.deleteIfAbandoned(entry);
            } else if (isRealDirectory(entry)) {
                giveWay(entry);
            }
        }
        return remove(directory);
    }

    private boolean remove(Path directory) {
        boolean removed = isSettled(directory) && removeIfEmpty(directory);
        if (removed) {
            marks.forget(directory);
        }
        return removed;
    }

    /** If its removal reached the device before the move that emptied it, a power cut would take the moved file along. */
    private boolean isSettled(Path directory) {
        try {
            if (sync && anyEntry(directory, entry -> true)) {
                return false;
            }
            sync(directory);
            return true;
        } catch (IOException ex) {
            return false;
        }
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
        BasicFileAttributes attributes = Locator.attributesIfExists(entry);
        return attributes != null && attributes.isDirectory() && !Locator.isLink(entry, attributes);
    }

    boolean isSweepDue(Path directory) {
        Long last = lastSwept.get(directory);
        return last == null || System.nanoTime() - last >= SWEEP_INTERVAL;
    }

    /** Clears out what dead writers left, the first time a directory is changed and then once an hour. */
    void sweepIfDue(Path directory) {
        if (!isSweepDue(directory)) {
            return;
        }
        remember(lastSwept, directory);
        try (DirectoryStream<Path> staged = Files.newDirectoryStream(directory, Directories::isStaging)) {
            for (Path file : staged) {
                lock.holding(() -> {
                    beforeChanging(directory);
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
