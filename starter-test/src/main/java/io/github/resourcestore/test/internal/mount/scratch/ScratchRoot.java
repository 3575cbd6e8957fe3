package io.github.resourcestore.test.internal.mount.scratch;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** This JVM's private temporary folder, which holds every scratch folder and is removed when the JVM ends. */
public final class ScratchRoot {

    private static final Log logger = LogFactory.getLog(ScratchRoot.class);

    private static final String PREFIX = "resource-store-";
    private static final String JAR = "dispatcher.jar";
    private static final Duration SHUT_DOWN_PATIENCE = Duration.ofSeconds(20);

    /** Has one party for each open context with a mount, and one for the shutdown hook. */
    private final Phaser openContexts = new Phaser(1);

    private final Path root;
    private final String name;
    private final HostNames names;
    private final AtomicLong count = new AtomicLong();

    /** The top of each mount point's tree of stand-ins. See {@link #standIn}. */
    private final Map<String, Path> standIns = new ConcurrentHashMap<>();

    /** Empty until it is first needed. Guarded by {@code this}. */
    private Map<String, Object> newFolderAccess = Map.of();

    public ScratchRoot() throws IOException {
        // The name is short because the path of a Unix domain socket has room for only about 100 bytes.
        Path folder = Path.of(
                System.getProperty("java.io.tmpdir"),
                PREFIX + Long.toUnsignedString(UUID.randomUUID().getLeastSignificantBits(), 36));
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            DirectFiles.PROVIDER.createDirectory(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            DirectFiles.PROVIDER.createDirectory(folder);
        }
        root = folder.toRealPath();
        name = root.toString();
        names = new HostNames(root);
        if (PathStrings.WINDOWS) {
            removeThoseOfEndedJvms();
        }
        Runtime.getRuntime().addShutdownHook(new Thread(this::removeAll, "resource-store-mounts"));
    }

    /**
     * Removes the root as the JVM shuts down. It first waits a while for the open contexts, because Spring closes them
     * in a shutdown hook too, and their beans write as they stop.
     */
    void removeAll() {
        try {
            openContexts.awaitAdvanceInterruptibly(
                    openContexts.arrive(), SHUT_DOWN_PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException | TimeoutException ex) {
            logger.debug("A context with a mount was not closed", ex);
        }
        DirectFiles.neverCreateAgain(root);
        Path folder = PathStrings.WINDOWS ? root : renamed();
        try {
            DirectFiles.deleteTree(folder);
        } catch (IOException ex) {
            // A call that began before the rename may have added a file. It has ended by now, so try once more.
            remove(folder);
        }
    }

    /**
     * Renames the root before it is deleted, so that a thread that outlives its context cannot keep adding files.
     * Returns the new path, or the old one if the rename fails.
     */
    private Path renamed() {
        try {
            Path aside = Path.of(name + "-ended");
            DirectFiles.PROVIDER.move(root, aside, StandardCopyOption.ATOMIC_MOVE);
            return aside;
        } catch (IOException ex) {
            return root;
        }
    }

    /**
     * Removes the roots that earlier JVMs have left behind. On Windows, a JVM cannot delete its own hook jar, or a file
     * that is still open. So if a root's jar can be deleted, its JVM has ended.
     */
    private void removeThoseOfEndedJvms() {
        try (DirectoryStream<Path> others = DirectFiles.PROVIDER.newDirectoryStream(
                Objects.requireNonNull(root.getParent()),
                entry -> String.valueOf(entry.getFileName()).matches(PREFIX + "[0-9a-z]{8,13}"))) {
            for (Path other : others) {
                File jar = other.resolve(JAR).toFile();
                // Skip a very new jar, which a starting JVM may have written and not yet opened.
                if (System.currentTimeMillis() - jar.lastModified() > 10_000 && jar.delete()) {
                    remove(other);
                }
            }
        } catch (IOException | DirectoryIteratorException ex) {
            logger.debug("Could not look for the scratch folders of earlier runs", ex);
        }
    }

    /** Returns the path for the jar that the hooks need, which this JVM keeps open. */
    public Path jar() {
        return root.resolve(JAR);
    }

    public Path root() {
        return root;
    }

    public HostNames names() {
        return names;
    }

    /** Makes the removal at shutdown wait, for a limited time, until the returned action has run. */
    public Runnable keepForAContext() {
        openContexts.register();
        return openContexts::arriveAndDeregister;
    }

    public String name() {
        return name;
    }

    /** Returns the mode and owners that a new folder gets, in the form of {@link FileStamp}. */
    synchronized Map<String, Object> accessOfANewFolder() throws IOException {
        if (newFolderAccess.isEmpty()) {
            Path folder = unused();
            DirectFiles.PROVIDER.createDirectory(folder);
            newFolderAccess = Objects.requireNonNull(FileStamp.of(folder)).access();
            remove(folder);
        }
        return newFolderAccess;
    }

    /** Returns a new, unused path in the root. */
    Path unused() {
        return root.resolve(count.incrementAndGet() + ".d");
    }

    void remove(Path entry) {
        try {
            DirectFiles.deleteTree(entry);
        } catch (IOException ex) {
            // A failure is usual on Windows, where a later run removes what is left.
            if (!PathStrings.WINDOWS) {
                logger.warn("Could not remove " + entry, ex);
            }
        }
    }

    /**
     * Returns the private folder that stands in for a missing directory above a mount point, so that the directory
     * seems to exist. It starts out with only the folders that lead down to the mount point.
     */
    public String standIn(String directory, String point) {
        Path top = standIns.computeIfAbsent(point, key -> {
            try {
                Path folder = unused();
                DirectFiles.createDirectories(below(folder, point));
                return folder;
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        });
        return below(top, directory).toString();
    }

    /**
     * Returns a private path for a file that lies under a mount point but does not belong in the store, such as Boot's
     * log. Its parent folder is created.
     */
    public String standInForFile(String file, String point) {
        String place = standIn(file, point);
        try {
            DirectFiles.createDirectories(Objects.requireNonNull(Path.of(place).getParent()));
            return place;
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    private static Path below(Path top, String absolute) {
        return top.resolve(absolute.substring(absolute.indexOf(PathStrings.SEPARATOR) + 1));
    }

    /** Returns the path that a stand-in stands for. Any other path is returned as it is. */
    public String meaningOf(String actual) {
        for (Map.Entry<String, Path> standIn : standIns.entrySet()) {
            String top = standIn.getValue().toString();
            if (PathStrings.isWithin(actual, top)) {
                return standIn.getKey().substring(0, standIn.getKey().indexOf(PathStrings.SEPARATOR))
                        + actual.substring(top.length());
            }
        }
        return actual;
    }
}
