package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps plain files in a folder, which is created by the first write. Any number of instances and processes may share
 * one root. Two roots of which one lies inside the other do not share a lock: use a scoped view instead.
 */
public final class DiskBackend implements StorageBackend {

    private static final int COPY_ATTEMPTS = 100;

    private final Path root;
    private final boolean sync;

    /** Made at the first use, so that start-up does not have to load it. */
    private volatile @Nullable Parts parts;

    /** Creates a back end whose changes are on the device before they return. */
    public DiskBackend(Path root) {
        this(root, true);
    }

    /**
     * Creates a back end.
     *
     * @param sync whether to fsync a file and its directory before a change returns; without it, changes survive the
     *     death of the process but perhaps not a power cut
     */
    public DiskBackend(Path root, boolean sync) {
        this.root = root.toAbsolutePath().normalize();
        this.sync = sync;
    }

    private Parts parts() {
        Parts known = parts;
        return known != null ? known : makeParts();
    }

    private synchronized Parts makeParts() {
        Parts known = parts;
        if (known == null) {
            Folder folder = Folder.at(root, sync);
            known = new Parts(folder, new DiskRemoval(folder), new NewFiles(folder));
            parts = known;
        }
        return known;
    }

    private Folder folder() {
        return parts().folder;
    }

    @Override
    public String location() {
        return "file:" + root;
    }

    @Override
    public URI uri(StorePath path) {
        String base = root.toUri().toASCIIString();
        return URI.create((base.endsWith("/") ? base : base + "/") + path.toUriPath());
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        Optional<ResourceInfo> first = describe(path);
        if (first.isEmpty() || (!folder().claims().mayBeAppending() && first.equals(describe(path)))) {
            return first;
        }
        return folder().lock().looking(() -> {
            folder().claims().requireUnclaimed(folder().locator().locate(path));
            return describe(path);
        });
    }

    private Optional<ResourceInfo> describe(StorePath path) throws IOException {
        DiskEntry entry = folder().locator().locate(path);
        return entry.isFile() ? Optional.of(entry.info(path)) : Optional.empty();
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return DiskSource.open(folder(), path).range(offset, length);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        return DiskWrite.begin(folder(), path, mode);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        Optional<ResourceInfo> written = parts().newFiles.tryToWrite(path, content, mode);
        return written.isPresent() ? written.get() : StorageBackend.super.write(path, content, mode);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return folder().listing().list(directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return folder().listing().find(pattern, "");
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return folder().listing().find(pattern, cursor.toString());
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        try (Origin file = Origin.open(folder(), path, false)) {
            return MetadataAttribute.parse(file.metadata());
        }
    }

    @Override
    public void delete(StorePath path) throws IOException {
        parts().removal.delete(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        parts().removal.deleteAll(directory);
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (DiskWrite write = stageCopy(from, to, mode)) {
            write.commit();
        }
    }

    /** It closes the source: Windows cannot replace a file that is open, and the source may be the target. */
    private DiskWrite stageCopy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (Origin origin = Origin.open(folder(), from, false)) {
                return DiskWrite.copying(folder(), origin, to, mode);
            } catch (NoSuchFileException ex) {
                // If the source went away while it was copied, a link may lead to its successor by now.
                if (attempt == COPY_ATTEMPTS || stat(from).isEmpty()) {
                    throw ex;
                }
            }
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        new DiskMove(folder(), from, to, mode).run();
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        Path existing = root;
        // A writable store creates its root when it needs it.
        while (forWriting && existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw new IOException(existing + " is not a directory");
        }
        if (forWriting && existing.equals(root)) {
            folder().lock().checkWritable();
        }
        if (forWriting ? !Files.isWritable(existing) : !Files.isReadable(existing)) {
            throw new AccessDeniedException(existing.toString());
        }
        if (forWriting && isFull(existing)) {
            throw new IOException("no space is left on the device that holds " + existing);
        }
    }

    /** Some mounts report no sizes at all, and the superuser may write into what is reserved. */
    private static boolean isFull(Path directory) {
        try {
            FileStore device = Files.getFileStore(directory);
            boolean superuser = "root".equals(System.getProperty("user.name"));
            return device.getTotalSpace() > 0
                    && (superuser ? device.getUnallocatedSpace() : device.getUsableSpace()) == 0;
        } catch (IOException ex) {
            return false;
        }
    }

    private record Parts(Folder folder, DiskRemoval removal, NewFiles newFiles) {}
}
