package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import io.github.resourcestore.internal.backend.RangeStream;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The back end that serves the store's own methods from a scratch folder. Unlike the disk back end, it keeps no files
 * of its own in the folder and prunes no empty directories, since the code under test sees the folder too. That code
 * may delete a file at any moment, as a folder watcher does.
 */
public final class ScratchBackend implements StorageBackend {

    private final ScratchFolder folder;
    private final StoreFolders space;
    private final InstantSource clock;

    ScratchBackend(ScratchFolder folder, StoreFolders space, InstantSource clock) {
        this.folder = folder;
        this.space = space;
        this.clock = clock;
    }

    private Path file(StorePath path) {
        return folder.file(path);
    }

    @Override
    public String location() {
        return "memory:";
    }

    @Override
    public URI uri(StorePath path) {
        return URI.create("memory:/" + path.toUriPath());
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return whyUnusable(path).isPresent() ? Optional.empty() : statListed(path);
    }

    private Optional<String> whyUnusable(StorePath path) throws IOException {
        return space.names().areExact()
                ? Optional.empty()
                : space.names().whyUnusable(file(StorePath.ROOT), path.names());
    }

    /** Looks a file up without checking its name, for a path that is known to be spelt as on disk. */
    private Optional<ResourceInfo> statListed(StorePath path) {
        return Optional.ofNullable(DirectFiles.look(file(path)))
                .filter(BasicFileAttributes::isRegularFile)
                .map(file -> describe(path, file));
    }

    private ResourceInfo describe(StorePath path, BasicFileAttributes file) {
        Instant modified = file.lastModifiedTime().toInstant();
        String version = folder.versionOf(path) + "-" + file.size() + "-" + modified.toEpochMilli();
        return ResourceInfo.file(path.toString(), file.size(), modified, version);
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    /**
     * Reads the metadata from an extended attribute. As in the disk back end, it is kept there so that it follows a
     * rename by the plain API, and disappears with a delete.
     */
    @Override
    public synchronized Map<String, String> metadata(StorePath path) throws IOException {
        existing(path);
        return MetadataAttribute.parse(MetadataAttribute.read(file(path).toRealPath()));
    }

    private ResourceInfo existing(StorePath path) throws IOException {
        return stat(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    /** Opens a range of a file. A small range is read at once, so that it cannot change under its reader. */
    @Override
    public synchronized OpenFile read(StorePath path, long offset, long length) throws IOException {
        long size = existing(path).size();
        long start = Math.min(offset, size);
        long count = Math.min(length, size - start);
        InputStream in = DirectFiles.openAt(file(path), start);
        if (count > DirectFiles.SMALL_FILE) {
            return new OpenFile(new RangeStream(in, count), count);
        }
        try (in) {
            byte[] content = in.readNBytes((int) count);
            return new OpenFile(new ByteArrayInputStream(content), content.length);
        }
    }

    @Override
    public synchronized PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        checkWritable(path, mode);
        Path staged = space.unused();
        OutputStream out = new BufferedOutputStream(DirectFiles.PROVIDER.newOutputStream(staged));
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                out.close();
                return ScratchBackend.this.commit(staged, path, mode);
            }

            @Override
            public void close() {
                try {
                    out.close();
                } catch (IOException ex) {
                    // The content is being thrown away.
                }
                space.remove(staged);
            }
        };
    }

    private synchronized ResourceInfo commit(Path staged, StorePath path, WriteMode mode) throws IOException {
        if (checkWritable(path, mode) && mode.appends()) {
            try {
                return append(staged, path, mode);
            } catch (DeletedBeforeAppend ex) {
                // The file was deleted meanwhile, so the content becomes a new file.
            }
        }
        BasicFileAttributes written = finish(staged, mode.metadata());
        publish(staged, path);
        folder.noteChange(path);
        return describe(path, written);
    }

    private ResourceInfo append(Path staged, StorePath path, WriteMode mode) throws IOException {
        Map<String, String> metadata;
        long size;
        try (InputStream in = DirectFiles.PROVIDER.newInputStream(staged)) {
            metadata = mode.metadata().isEmpty()
                    ? Map.of()
                    : mode.keeping(metadata(path)).metadata();
            size = existing(path).size();
            try (OutputStream out = DirectFiles.PROVIDER.newOutputStream(file(path), StandardOpenOption.APPEND)) {
                size += in.transferTo(out);
            }
        } catch (NoSuchFileException ex) {
            throw new DeletedBeforeAppend();
        }
        folder.noteChange(path);
        try {
            return describe(path, finish(file(path), metadata));
        } catch (NoSuchFileException ex) {
            return ResourceInfo.file(path.toString(), size, clock.instant(), folder.versionOf(path) + "-gone");
        }
    }

    /** Sets a written file's metadata and modification time, and returns its attributes. */
    private BasicFileAttributes finish(Path file, Map<String, String> metadata) throws IOException {
        if (!metadata.isEmpty()) {
            MetadataAttribute.write(file, MetadataAttribute.format(metadata));
        }
        DirectFiles.setModified(file, FileTime.from(clock.instant()));
        return DirectFiles.PROVIDER.readAttributes(file, BasicFileAttributes.class);
    }

    /** Throws if the path cannot be written in this mode. Returns whether a file is already there. */
    private boolean checkWritable(StorePath path, WriteMode mode) throws IOException {
        Optional<String> unusable = whyUnusable(path);
        if (unusable.isPresent()) {
            throw new IOException(unusable.get());
        }
        requireInside(path, mode.appends());
        for (String above : TestPaths.directoriesAbove(path.toString())) {
            if (stat(StorePath.of(above)).isPresent()) {
                throw new FileAlreadyExistsException(
                        path.toString(), null, "'" + above + "' is a file, so it cannot be a directory too");
            }
        }
        if (holdsFiles(path)) {
            throw new FileAlreadyExistsException(path.toString(), null, "it is a directory that holds files");
        }
        Optional<ResourceInfo> present = stat(path);
        mode.check(path, present.orElse(null));
        return present.isPresent();
    }

    /** Refuses a path that a symbolic link leads out of the store, as the disk back end does for a change. */
    private void requireInside(StorePath path, boolean followsLastName) throws IOException {
        if (!space.hasLinks()) {
            return;
        }
        Path root = file(StorePath.ROOT);
        Path entry = root;
        List<String> names = path.names();
        for (String name : followsLastName ? names : names.subList(0, names.size() - 1)) {
            entry = entry.resolve(name);
            if (DirectFiles.look(entry) != null && !entry.toRealPath().startsWith(root.toRealPath())) {
                throw new InvalidPathException(name, "'" + name + "' is a symbolic link that leads outside the store");
            }
        }
    }

    private void publish(Path content, StorePath path) throws IOException {
        Path target = file(path);
        if (DirectFiles.isDirectory(target, NOFOLLOW_LINKS)) {
            DirectFiles.deleteTree(target);
        }
        // Retry, because the code under test may remove the empty parent folder before the file is in it.
        for (int attempt = 1; ; attempt++) {
            try {
                DirectFiles.createDirectories(Objects.requireNonNull(target.getParent()));
                DirectFiles.replace(content, target, space::unused);
                return;
            } catch (NoSuchFileException ex) {
                if (attempt == 100 || DirectFiles.look(content, NOFOLLOW_LINKS) == null) {
                    throw ex;
                }
            }
        }
    }

    @Override
    public synchronized void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        existing(from);
        requireInside(from, false);
        if ((checkWritable(to, mode) && mode.appends()) || !mode.metadata().isEmpty()) {
            copy(from, to, mode);
            delete(from);
        } else {
            publish(file(from), to);
            folder.noteChange(to);
        }
    }

    @Override
    public synchronized void delete(StorePath path) throws IOException {
        if (stat(path).isPresent()) {
            requireInside(path, false);
            DirectFiles.PROVIDER.deleteIfExists(file(path));
            ScratchFolder.noteRemoval();
        }
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        Map<String, ResourceInfo> sorted = new TreeMap<>(StorePath.LISTING_ORDER);
        for (StorePath child : whyUnusable(directory).isEmpty() && DirectFiles.isDirectory(file(directory))
                ? children(directory)
                : List.<StorePath>of()) {
            statListed(child).ifPresent(file -> sorted.put(file.path(), file));
            if (holdsFiles(child)) {
                sorted.put(child.prefix(), ResourceInfo.directory(child.toString()));
            }
        }
        return sorted.values().iterator();
    }

    private boolean holdsFiles(StorePath directory) throws IOException {
        if (DirectFiles.isDirectory(file(directory), NOFOLLOW_LINKS)) {
            for (StorePath child : children(directory)) {
                if (statListed(child).isPresent() || holdsFiles(child)) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<StorePath> children(StorePath directory) throws IOException {
        List<StorePath> children = new ArrayList<>();
        try {
            for (Path entry : DirectFiles.entries(file(directory))) {
                try {
                    children.add(directory.child(String.valueOf(entry.getFileName())));
                } catch (InvalidPathException ex) {
                    // The name is not a valid store path, so a store does not list it.
                }
            }
        } catch (NoSuchFileException | NotDirectoryException ex) {
            // A path that is missing or not a directory lists as empty.
        }
        return children;
    }

    private static final class DeletedBeforeAppend extends IOException {

        private static final long serialVersionUID = 1L;
    }
}
