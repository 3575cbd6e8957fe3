package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps plain files in a folder, which is created by the first write. Any number of instances and processes may share
 * one root. Two roots of which one lies inside the other do not share a lock: use a scoped view instead.
 */
public final class DiskBackend implements StorageBackend {

    private static final Set<OpenOption> READ_OPTIONS = Set.of(StandardOpenOption.READ, NOFOLLOW_LINKS);

    private final Folder folder;
    private final DiskRemoval removal;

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
        this.folder = Folder.at(root.toAbsolutePath().normalize(), sync);
        this.removal = new DiskRemoval(folder);
    }

    @Override
    public String location() {
        return "file:" + folder.root();
    }

    @Override
    public URI uri(StorePath path) {
        String base = folder.root().toUri().toASCIIString();
        return URI.create((base.endsWith("/") ? base : base + "/") + path.toUriPath());
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        Optional<ResourceInfo> first = describe(path);
        if (first.isEmpty() || (!folder.lock().mayBeAppending() && first.equals(describe(path)))) {
            return first;
        }
        return folder.lock().betweenAppends(() -> describe(path));
    }

    private Optional<ResourceInfo> describe(StorePath path) throws IOException {
        DiskEntry entry = folder.locator().locate(path);
        return entry.isFile() ? Optional.of(entry.info(path)) : Optional.empty();
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        DiskEntry entry = folder.locator().existingFile(path);
        boolean appending = folder.lock().mayBeAppending();
        FileChannel channel = FileChannel.open(entry.file(), READ_OPTIONS);
        try {
            long size = !appending && channel.size() == entry.size()
                    ? entry.size()
                    : folder.lock().betweenAppends(channel::size);
            long start = Math.min(offset, size);
            long count = Math.min(length, size - start);
            return new OpenFile(new DiskInputStream(channel, start, start + count), count);
        } catch (IOException | RuntimeException ex) {
            channel.close();
            throw ex;
        }
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        return new DiskWrite(folder, path, mode);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return folder.listing().list(directory);
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return folder.listing().find(pattern);
    }

    @Override
    public void delete(StorePath path) throws IOException {
        removal.delete(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        removal.deleteAll(directory);
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        // Checked first because the lock needs the root to exist.
        folder.locator().existingFile(from);
        List<Path> changed = folder.lock().holding(() -> rename(from, to, mode));
        if (changed.isEmpty()) {
            changed = List.of(copyAndDelete(from, to, mode));
        }
        for (Path directory : changed) {
            folder.directories().sync(directory);
        }
    }

    /** Returns the directories to sync, or none if a rename cannot do this move. */
    private List<Path> rename(StorePath from, StorePath to, WriteMode mode) throws IOException {
        DiskEntry source = folder.locator().existingFile(from);
        DiskEntry target = folder.checkWritable(to, mode);
        if (source.file().equals(target.file())) {
            // A link makes these two paths one file, which a copy and a delete would destroy.
            return List.of(source.directory());
        }
        if (source.link() != null || (mode.appends() && target.isFile())) {
            return List.of();
        }
        folder.makeRoom(to, target);
        try {
            folder.platform().rename(source.file(), target.file());
        } catch (AtomicMoveNotSupportedException ex) {
            return List.of();
        }
        if (target.isFile()) {
            // Renaming one hard link onto another of the same file leaves both.
            Files.deleteIfExists(source.file());
        }
        return Stream.of(target.directory(), removal.pruneAbove(source))
                .distinct()
                .toList();
    }

    /** All in one turn of the lock, so that no write to the source is deleted uncopied. Returns the directory to sync. */
    private Path copyAndDelete(StorePath from, StorePath to, WriteMode mode) throws IOException {
        try (DiskWrite write = new DiskWrite(folder, to, mode)) {
            return folder.lock().holding(() -> {
                DiskEntry source = folder.locator().existingFile(from);
                write.commitCopyOf(source.file());
                return removal.remove(source);
            });
        }
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        Path existing = folder.root();
        // A writable store creates its root when it needs it.
        while (forWriting && existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw new IOException(existing + " is not a directory");
        }
        if (forWriting ? !Files.isWritable(existing) : !Files.isReadable(existing)) {
            throw new AccessDeniedException(existing.toString());
        }
    }
}
