package io.github.resourcestore.backend.memory;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps files on the heap, for as long as this object lives. */
public final class MemoryBackend implements StorageBackend {

    private static final int PIECE_SIZE = 64 * 1024;

    private final InstantSource clock;

    /** The current snapshot. Changes are guarded by {@code this}; readers need no lock. */
    private volatile FileTree files = FileTree.EMPTY;

    /** Guarded by {@code this}. */
    private long lastVersion;

    /** Creates an empty back end on the system clock. */
    public MemoryBackend() {
        this(InstantSource.system());
    }

    /** Creates an empty back end whose files take their times from a clock. */
    public MemoryBackend(InstantSource clock) {
        this.clock = Objects.requireNonNull(clock, "clock must not be null");
    }

    /** An independent back end with the same files, versions and clock. It takes constant time and copies nothing. */
    public synchronized MemoryBackend fork() {
        MemoryBackend fork = new MemoryBackend(clock);
        fork.files = files;
        fork.lastVersion = lastVersion;
        return fork;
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
        return Optional.ofNullable(files.get(path.toString())).map(MemoryFile::info);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return existing(path).content().open(offset, length);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        checkWritable(path, mode);
        return new PendingWrite() {
            private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
            private Content content = Content.EMPTY;

            @Override
            public void write(byte[] bytes, int offset, int length) {
                buffer.write(bytes, offset, length);
                if (buffer.size() >= PIECE_SIZE) {
                    content = content.plus(buffer.toByteArray());
                    buffer.reset();
                }
            }

            @Override
            public ResourceInfo commit() throws IOException {
                return put(path, content.plus(buffer.toByteArray()), mode);
            }

            @Override
            public void close() {
                content = Content.EMPTY;
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return put(path, Content.EMPTY.plus(content.clone()), mode);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) {
        List<ResourceInfo> entries = new ArrayList<>();
        files.listInto(entries, directory.prefix());
        return entries.iterator();
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) {
        FileTree tree = files;
        return Stream.iterate(
                        tree.nextMatch(pattern, cursor.toString()),
                        Objects::nonNull,
                        file -> tree.nextMatch(pattern, file.path()))
                .map(MemoryFile::info)
                .iterator();
    }

    @Override
    public boolean supportsMetadata() {
        return true;
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return existing(path).metadata();
    }

    @Override
    public synchronized void delete(StorePath path) {
        files = files.without(path.toString());
    }

    @Override
    public synchronized void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        MemoryFile source = existing(from);
        boolean extending = mode.appends() && files.get(to.toString()) != null;
        put(to, source.content(), extending ? mode : mode.keeping(source.metadata()));
    }

    @Override
    public synchronized void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        if (mode.appends() || !mode.metadata().isEmpty()) {
            StorageBackend.super.move(from, to, mode);
            return;
        }
        MemoryFile source = existing(from);
        checkWritable(to, mode);
        ResourceInfo old = source.info();
        ResourceInfo renamed = ResourceInfo.file(to.toString(), old.size(), old.lastModified(), old.version());
        files = files.without(source.path()).with(new MemoryFile(renamed, source.content(), source.metadata()));
    }

    private synchronized ResourceInfo put(StorePath path, Content content, WriteMode mode) throws IOException {
        MemoryFile current = checkWritable(path, mode);
        Content whole = content;
        Map<String, String> metadata = mode.metadata();
        if (current != null && mode.appends()) {
            metadata = mode.keeping(current.metadata()).metadata();
            if (content.size() == 0 && mode.metadata().isEmpty()) {
                return current.info();
            }
            whole = current.content().plus(content);
        }
        ResourceInfo info =
                ResourceInfo.file(path.toString(), whole.size(), clock.instant(), Long.toString(++lastVersion));
        files = files.with(new MemoryFile(info, whole, metadata));
        return info;
    }

    /** Checks a write's path and conditions, and returns the file that it would replace, or null if there is none. */
    private @Nullable MemoryFile checkWritable(StorePath path, WriteMode mode) throws FileAlreadyExistsException {
        FileTree tree = files;
        String name = path.toString();
        MemoryFile first = tree.firstWith(name);
        MemoryFile current = first != null && first.path().length() == name.length() ? first : null;
        if (current == null) {
            for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
                if (tree.get(name.substring(0, slash)) != null) {
                    throw new FileAlreadyExistsException(
                            name,
                            null,
                            "'" + name.substring(0, slash) + "' is a file, so it cannot be a directory too");
                }
            }
            if (first != null && tree.firstWith(path.prefix()) != null) {
                throw new FileAlreadyExistsException(name, null, "it is a directory that holds files");
            }
        }
        mode.check(path, current == null ? null : current.info());
        return current;
    }

    private MemoryFile existing(StorePath path) throws NoSuchFileException {
        MemoryFile file = files.get(path.toString());
        if (file == null) {
            throw new NoSuchFileException(path.toString());
        }
        return file;
    }
}
