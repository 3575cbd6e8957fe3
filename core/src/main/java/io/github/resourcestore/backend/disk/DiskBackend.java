package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.directory.StagingCleaner;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.read.DiskListing;
import io.github.resourcestore.backend.disk.internal.read.DiskReader;
import io.github.resourcestore.backend.disk.internal.write.DiskDeleter;
import io.github.resourcestore.backend.disk.internal.write.DiskMover;
import io.github.resourcestore.backend.disk.internal.write.DiskWriter;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/**
 * Keeps plain files in a folder, which is created by the first write. Any number of instances and processes may share
 * one root. Two roots of which one lies inside the other do not share a lock: use a scoped view instead.
 */
public final class DiskBackend implements StorageBackend {

    private final Path root;

    /** Created on first use, so that start-up does not have to load these classes. */
    private final Supplier<Parts> parts;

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
        this.parts = SingletonSupplier.of(() -> Parts.wire(this.root, sync));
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
        return parts.get().reader.stat(path);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return parts.get().reader.read(path, offset, length);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        return parts.get().writer.begin(path, mode);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return parts.get().writer.write(path, content, mode);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return parts.get().listing.list(directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return parts.get().listing.find(pattern, "");
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return parts.get().listing.find(pattern, cursor.toString());
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return parts.get().reader.metadata(path);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        parts.get().deleter.delete(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        parts.get().deleter.deleteAll(directory);
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        parts.get().writer.copy(from, to, mode);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        parts.get().mover.move(from, to, mode);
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
            parts.get().lock.checkWritable();
        }
        if (forWriting ? !Files.isWritable(existing) : !Files.isReadable(existing)) {
            throw new AccessDeniedException(existing.toString());
        }
        if (forWriting && isFull(existing)) {
            throw new IOException("no space is left on the device that holds " + existing);
        }
    }

    /**
     * Whether the directory's volume has no space left. A volume that reports no sizes does not count as full, and the
     * superuser may also use the reserved blocks.
     */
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

    private record Parts(
            RootLock lock,
            DiskReader reader,
            DiskListing listing,
            DiskWriter writer,
            DiskMover mover,
            DiskDeleter deleter) {
        static Parts wire(Path root, boolean synced) {
            FileSystemTraits traits = FileSystemTraits.of(root.getFileSystem());
            DeviceSync sync = new DeviceSync(synced, traits);

            PathResolver paths = new PathResolver(root, traits);
            RootLock lock = new RootLock(root, traits);
            FileLeases leases = new FileLeases(root, traits, lock);
            DirectoryTree directories = new DirectoryTree(root, traits, lock, sync);
            StagingCleaner cleaner = new StagingCleaner(lock, directories);
            DiskReader reader = new DiskReader(traits, paths, leases);
            DiskListing listing = new DiskListing(paths, traits);

            DiskWriter writer = new DiskWriter(root, paths, lock, leases, directories, cleaner, sync, reader, listing);
            DiskMover mover = new DiskMover(traits, paths, lock, leases, directories, sync, reader, writer);
            DiskDeleter deleter = new DiskDeleter(traits, paths, listing, leases, directories, cleaner, sync);
            return new Parts(lock, reader, listing, writer, mover, deleter);
        }
    }
}
