package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.util.StringUtils;

/**
 * The folder that is the only copy of a mounted store's files. Unlike the disk back end, it adds nothing to the folder and
 * prunes nothing, since the code under test looks at it too.
 */
public final class ScratchBackend implements OnDisk {

    private final ScratchArea area;
    private final Path root;
    private final String name;
    private final InstantSource clock;

    /** Times are too coarse to tell versions apart, so each change is counted too. */
    private final Map<StorePath, Long> changes = new ConcurrentHashMap<>();

    private final AtomicLong lastChange = new AtomicLong();
    private final Queue<Path> spares = new ConcurrentLinkedQueue<>();

    private final FolderCopier tree;

    private ScratchBackend(ScratchArea area, InstantSource clock) {
        this.area = area;
        this.root = area.unused();
        this.name = root.toString();
        this.clock = clock;
        this.tree = new FolderCopier(root);
    }

    /** A folder with another back end's files. */
    public static ScratchBackend of(StorageBackend files, ScratchArea area, InstantSource clock) throws IOException {
        ScratchBackend scratch = new ScratchBackend(area, clock);
        DirectFiles.PROVIDER.createDirectory(scratch.root);
        for (Iterator<ResourceInfo> all = files.find(PathPattern.allBelow(StorePath.ROOT)); all.hasNext(); ) {
            ResourceInfo file = all.next();
            StorePath path = StorePath.of(file.path());
            try (InputStream in = files.read(path, 0, Long.MAX_VALUE).stream()) {
                scratch.write(path, in.readAllBytes(), WriteMode.REPLACE.keeping(files.metadata(path)));
            }
            DirectFiles.setModified(scratch.file(path), FileTime.from(file.lastModified()));
        }
        return scratch;
    }

    /** The store's path for what follows a mount point. A name that the path rules refuse is escaped, so that it is still logged. */
    public static StorePath pathOf(String inside) {
        StorePath path = StorePath.ROOT;
        for (String part : StringUtils.tokenizeToStringArray(inside, File.separator, false, true)) {
            try {
                path = path.child(part);
            } catch (InvalidPathException ex) {
                String escaped = "%" + URLEncoder.encode(part, UTF_8);
                path = (path.toString().length() > 200 ? StorePath.ROOT : path).child(Visible.clip(escaped, 200));
            }
        }
        return path;
    }

    public String name() {
        return name;
    }

    public Path file(StorePath path) {
        return root.resolve(path.toString());
    }

    public void noteChange(StorePath path) {
        changes.put(path, lastChange.incrementAndGet());
    }

    /** A file outside the folder, which goes with it. */
    public Path spare(byte[] content) throws IOException {
        Path file = area.unused();
        spares.add(file);
        try (OutputStream out = DirectFiles.PROVIDER.newOutputStream(file)) {
            out.write(content);
        }
        return file;
    }

    public FolderCopier tree() {
        return tree;
    }

    @Override
    public synchronized ScratchBackend fork() throws IOException {
        ScratchBackend fork = new ScratchBackend(area, clock);
        fork.changes.putAll(changes);
        fork.lastChange.set(lastChange.get());
        tree.copyTo(fork.tree);
        return fork;
    }

    @Override
    public void rewindHeldFiles() throws IOException {
        tree.rewindHeldFiles();
    }

    @Override
    public void remove() {
        area.remove(root);
        spares.forEach(area::remove);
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
    public Optional<ResourceInfo> stat(StorePath path) {
        return Optional.ofNullable(DirectFiles.look(file(path)))
                .filter(BasicFileAttributes::isRegularFile)
                .map(file -> {
                    Instant modified = file.lastModifiedTime().toInstant();
                    String version = changes.getOrDefault(path, 0L) + "-" + file.size() + "-" + modified.toEpochMilli();
                    return ResourceInfo.file(path.toString(), file.size(), modified, version);
                });
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    /** It is kept as on disk, so that it follows a plain rename and goes with a plain delete. */
    @Override
    public synchronized Map<String, String> metadata(StorePath path) throws IOException {
        existing(path);
        return MetadataAttribute.parse(MetadataAttribute.read(file(path).toRealPath()));
    }

    private ResourceInfo existing(StorePath path) throws NoSuchFileException {
        return stat(path).orElseThrow(() -> new NoSuchFileException(path.toString()));
    }

    /** A test's files are small, and content in memory cannot change under its reader. */
    @Override
    public synchronized OpenFile read(StorePath path, long offset, long length) throws IOException {
        existing(path);
        try (FileChannel channel = DirectFiles.open(file(path), StandardOpenOption.READ)) {
            long start = Math.min(offset, channel.size());
            int count = Math.toIntExact(Math.min(length, channel.size() - start));
            byte[] content = Channels.newInputStream(channel.position(start)).readNBytes(count);
            return new OpenFile(new ByteArrayInputStream(content), content.length);
        }
    }

    @Override
    public synchronized PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        checkWritable(path, mode);
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                content.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                return ScratchBackend.this.write(path, content.toByteArray(), mode);
            }

            @Override
            public void close() {
                content.reset();
            }
        };
    }

    @Override
    public synchronized ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        boolean appending = checkWritable(path, mode) && mode.appends();
        Map<String, String> metadata = (appending ? mode.keeping(metadata(path)) : mode).metadata();
        Path written = appending ? file(path) : area.unused();
        try (OutputStream out =
                DirectFiles.PROVIDER.newOutputStream(written, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            out.write(content);
        }
        if (!mode.metadata().isEmpty()) {
            MetadataAttribute.write(written, MetadataAttribute.format(metadata));
        }
        DirectFiles.setModified(written, FileTime.from(clock.instant()));
        if (!appending) {
            publish(written, path);
        }
        noteChange(path);
        return existing(path);
    }

    /** Returns whether a file is there. */
    private boolean checkWritable(StorePath path, WriteMode mode) throws IOException {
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

    private void publish(Path content, StorePath path) throws IOException {
        Path target = file(path);
        if (DirectFiles.isDirectory(target, NOFOLLOW_LINKS)) {
            DirectFiles.deleteTree(target);
        }
        DirectFiles.createDirectories(Objects.requireNonNull(target.getParent()));
        DirectFiles.PROVIDER.move(content, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public synchronized void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        existing(from);
        if ((checkWritable(to, mode) && mode.appends()) || !mode.metadata().isEmpty()) {
            copy(from, to, mode);
        } else {
            publish(file(from), to);
            noteChange(to);
        }
        delete(from);
    }

    @Override
    public synchronized void delete(StorePath path) throws IOException {
        if (stat(path).isPresent()) {
            DirectFiles.PROVIDER.deleteIfExists(file(path));
        }
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        Map<String, ResourceInfo> sorted = new TreeMap<>(StorePath.LISTING_ORDER);
        for (StorePath child : children(directory)) {
            stat(child).ifPresent(file -> sorted.put(file.path(), file));
            if (holdsFiles(child)) {
                sorted.put(child.prefix(), ResourceInfo.directory(child.toString()));
            }
        }
        return sorted.values().iterator();
    }

    private boolean holdsFiles(StorePath directory) throws IOException {
        if (DirectFiles.isDirectory(file(directory), NOFOLLOW_LINKS)) {
            for (StorePath child : children(directory)) {
                if (stat(child).isPresent() || holdsFiles(child)) {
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
                    // No path can address it, so a store does not list it.
                }
            }
        } catch (NoSuchFileException | NotDirectoryException ex) {
            // What is no directory lists as empty.
        }
        return children;
    }
}
