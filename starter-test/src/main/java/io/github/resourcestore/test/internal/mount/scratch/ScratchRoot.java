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

/** This JVM's private folder, which holds every scratch folder and goes when the JVM ends. */
public final class ScratchRoot {

    private static final Log logger = LogFactory.getLog(ScratchRoot.class);

    private static final String PREFIX = "resource-store-";
    private static final String JAR = "dispatcher.jar";
    private static final Duration SHUT_DOWN_PATIENCE = Duration.ofSeconds(20);

    private final Phaser openContexts = new Phaser(1);
    private final Path root;
    private final String name;
    private final HostNames names;
    private final AtomicLong count = new AtomicLong();
    private final Map<String, Path> standIns = new ConcurrentHashMap<>();
    private Map<String, Object> newFolderAccess = Map.of();

    public ScratchRoot() throws IOException {
        // The name is short because a socket's path has room for about 100 bytes.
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

    /** Spring closes its contexts in a shutdown hook too, and their beans write as they stop. */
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
            // A call that had begun before the rename has ended by now.
            remove(folder);
        }
    }

    /** A thread that outlives its context may still be making files, and cannot follow the folder to another name. */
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
     * On Windows, a JVM cannot delete its own jar, or a file that is still open. Once that jar can be deleted, its JVM
     * has ended.
     */
    private void removeThoseOfEndedJvms() {
        try (DirectoryStream<Path> others = DirectFiles.PROVIDER.newDirectoryStream(
                Objects.requireNonNull(root.getParent()),
                entry -> String.valueOf(entry.getFileName()).matches(PREFIX + "[0-9a-z]{8,13}"))) {
            for (Path other : others) {
                File jar = other.resolve(JAR).toFile();
                // A very new one may be written and not yet opened.
                if (System.currentTimeMillis() - jar.lastModified() > 10_000 && jar.delete()) {
                    remove(other);
                }
            }
        } catch (IOException | DirectoryIteratorException ex) {
            logger.debug("Could not look for the scratch folders of earlier runs", ex);
        }
    }

    /** The place of the jar that the hooks need, which this JVM keeps open. */
    public Path jar() {
        return root.resolve(JAR);
    }

    public Path root() {
        return root;
    }

    public HostNames names() {
        return names;
    }

    /** Keeps the area until the returned action has run. */
    public Runnable keepForAContext() {
        openContexts.register();
        return openContexts::arriveAndDeregister;
    }

    public String name() {
        return name;
    }

    /** The mode and owners, as in {@link FileStamp}. */
    synchronized Map<String, Object> accessOfANewFolder() throws IOException {
        if (newFolderAccess.isEmpty()) {
            Path folder = unused();
            DirectFiles.PROVIDER.createDirectory(folder);
            newFolderAccess = Objects.requireNonNull(FileStamp.of(folder)).access();
            remove(folder);
        }
        return newFolderAccess;
    }

    /** A name that nothing has. */
    Path unused() {
        return root.resolve(count.incrementAndGet() + ".d");
    }

    void remove(Path entry) {
        try {
            DirectFiles.deleteTree(entry);
        } catch (IOException ex) {
            // On Windows that is usual, and a later run removes it.
            if (!PathStrings.WINDOWS) {
                logger.warn("Could not remove " + entry, ex);
            }
        }
    }

    /** A folder that plays a missing directory above a mount point, and holds only the way there. */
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

    /** A place for a file under a mount point that is not the store's. Its folder exists. */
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

    /** The directory that a stand-in plays. */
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
