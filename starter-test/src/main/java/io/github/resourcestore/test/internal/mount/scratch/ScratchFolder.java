package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.files.OpenFiles;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.util.StringUtils;

/** A folder that holds a mounted store's files. The JDK's calls are sent here. */
public final class ScratchFolder {

    private static final AtomicLong LAST_VERSION = new AtomicLong();

    private final Path root;
    private final String name;
    private final FolderReset reset;
    private final ScratchBackend backend;
    private final OpenFiles openFiles = new OpenFiles();

    /** The change count at each file's last change. Modification times are too coarse to tell versions apart. */
    private final Map<StorePath, Long> versions = new ConcurrentHashMap<>();

    /** Picks the folder's name. The folder itself is created when a snapshot is first restored into it. */
    ScratchFolder(StoreFolders space, InstantSource clock) {
        this.root = space.unused();
        this.name = root.toString();
        this.reset = new FolderReset(this, space, root);
        this.backend = new ScratchBackend(this, space, clock);
    }

    /**
     * Returns the store path for the part of a path that follows a mount point. A name that the store's path rules
     * refuse is escaped, so that the operation can still be logged.
     *
     * @param directory the store's directory that serves the mount point
     */
    public static StorePath pathOf(StorePath directory, String inside) {
        if (inside.length() > 1 && inside.charAt(0) == '/' && inside.indexOf('\\') < 0) {
            try {
                return directory.resolve(inside.substring(1));
            } catch (InvalidPathException ex) {
                // One of its names needs escaping.
            }
        }
        StorePath path = directory;
        for (String part : StringUtils.tokenizeToStringArray(inside, "/" + File.separator, false, true)) {
            try {
                path = path.child(part);
            } catch (InvalidPathException ex) {
                String escaped = "%" + URLEncoder.encode(part, UTF_8);
                path = (path.toString().length() > 200 ? StorePath.ROOT : path).child(Visible.clip(escaped, 200));
            }
        }
        return path;
    }

    static StorePath pathOf(Path fromRoot) {
        return pathOf(StorePath.ROOT, fromRoot.toString());
    }

    public String name() {
        return name;
    }

    public Path file(StorePath path) {
        return root.resolve(path.toString());
    }

    public OpenFiles openFiles() {
        return openFiles;
    }

    ScratchBackend backend() {
        return backend;
    }

    /** Gives the file at a path a new version. */
    public void noteChange(StorePath path) {
        versions.put(path, LAST_VERSION.incrementAndGet());
    }

    /** Advances {@link #lastChange}, because a file or folder has been deleted or moved away. */
    public static void noteRemoval() {
        LAST_VERSION.incrementAndGet();
    }

    /**
     * Returns the JVM-wide change count. It advances whenever a file in any scratch folder is opened for writing,
     * closed after that, stored or removed.
     */
    public static long lastChange() {
        return LAST_VERSION.get();
    }

    long versionOf(StorePath path) {
        return versions.getOrDefault(path, 0L);
    }

    long versionOf(Path path) {
        return versionOf(pathOf(path));
    }

    void setVersion(Path path, long version) {
        versions.put(pathOf(path), version);
    }

    FolderSnapshot save() throws IOException {
        return new FolderSnapshot(reset.save(FolderSnapshot.ROOT, true));
    }

    FolderChange save(StorePath path, boolean withAllBelow) throws IOException {
        Path top = FolderSnapshot.ROOT.resolve(path.toString());
        return new FolderChange(top, withAllBelow, reset.save(top, withAllBelow));
    }

    void restore(FolderSnapshot snapshot) throws IOException {
        versions.keySet().removeIf(path -> snapshot.get(FolderSnapshot.ROOT.resolve(path.toString())) == null);
        reset.restore(snapshot);
    }
}
