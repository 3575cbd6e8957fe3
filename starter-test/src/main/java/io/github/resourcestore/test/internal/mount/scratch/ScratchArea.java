package io.github.resourcestore.test.internal.mount.scratch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** This JVM's private folder, which holds every scratch folder and goes when the JVM ends. */
public final class ScratchArea {

    private static final Log logger = LogFactory.getLog(ScratchArea.class);

    private final Path root;
    private final String name;
    private final AtomicLong count = new AtomicLong();
    private final Map<String, Path> standIns = new ConcurrentHashMap<>();

    public ScratchArea() throws IOException {
        Path folder = Path.of(System.getProperty("java.io.tmpdir"), "resource-store-mounts-" + UUID.randomUUID());
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            DirectFiles.PROVIDER.createDirectory(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            DirectFiles.PROVIDER.createDirectory(folder);
        }
        root = folder.toRealPath();
        name = root.toString();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(root), "resource-store-mounts"));
    }

    public Path root() {
        return root;
    }

    public String name() {
        return name;
    }

    /** A name that nothing has. */
    Path unused() {
        return root.resolve(count.incrementAndGet() + ".d");
    }

    void remove(Path entry) {
        try {
            DirectFiles.deleteTree(entry);
        } catch (IOException ex) {
            logger.warn("Could not remove " + entry, ex);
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
