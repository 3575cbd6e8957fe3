package io.github.resourcestore.test.internal.mount.scratch;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.MetadataAttribute;
import io.github.resourcestore.test.internal.files.BackendReader;
import io.github.resourcestore.test.internal.files.FileChange;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The folders of one mounted store. It has one <em>main</em> folder for its life, because beans watch that folder and
 * hold its files open. Sessions take turns in it, and are snapshots meanwhile. A session that is needed out of turn, as
 * when a class is set up beside a running test, gets a side folder.
 *
 * <p>This object's lock guards the state of all its {@link MountedSessionFiles}s.
 */
public final class StoreFolders implements OnDisk.Space {

    private final ScratchRoot area;
    private final InstantSource clock;
    private final ScratchFolder main;
    private final Map<Object, HeldFile> held = new ConcurrentHashMap<>();
    private final Queue<Path> spares = new ConcurrentLinkedQueue<>();
    private volatile boolean hasLinks;
    private volatile boolean hasHardLinks;

    /** The session whose turn it is. */
    private @Nullable MountedSessionFiles current;

    /** The session whose files are in the main folder. It stays until the current one is first used. */
    private @Nullable MountedSessionFiles occupant;

    public StoreFolders(ScratchRoot area, InstantSource clock) {
        this.area = area;
        this.clock = clock;
        this.main = new ScratchFolder(this, clock);
    }

    @Override
    public OnDisk copyOf(StorageBackend files, List<FileChange> changes) throws IOException {
        FolderSnapshot skeleton =
                FolderSnapshot.EMPTY.with(MountedSessionFiles.onDisk(changes)).withoutRegularFiles();
        List<FolderChange> copies = new ArrayList<>();
        List<ResourceInfo> all = BackendReader.below(files, StorePath.ROOT).toList();
        requireUsableNames(all);
        for (ResourceInfo file : all) {
            Path path = FolderSnapshot.ROOT.resolve(file.path());
            if (!(skeleton.get(path) instanceof SavedEntry.Held)) {
                copies.add(new FolderChange(path, false, Map.of(path, copyOf(files, file))));
            }
        }
        return new MountedSessionFiles(this, skeleton.with(copies));
    }

    /** Only the volume knows which names it takes for one, so they are tried on it. */
    private void requireUsableNames(List<ResourceInfo> files) throws IOException {
        if (names().areExact() || files.isEmpty()) {
            return;
        }
        Path trial = unused();
        try {
            for (ResourceInfo file : files) {
                Optional<String> reason =
                        names().whyUnusable(trial, StorePath.of(file.path()).names());
                if (reason.isPresent()) {
                    throw new IllegalStateException("Cannot mount a store that has the file "
                            + Visible.path(file.path()) + ": " + reason.get());
                }
                DirectFiles.createDirectories(trial.resolve(file.path()));
            }
        } finally {
            remove(trial);
        }
    }

    private SavedEntry copyOf(StorageBackend files, ResourceInfo file) throws IOException {
        StorePath path = StorePath.of(file.path());
        byte[] metadata = MetadataAttribute.format(files.metadata(path));
        // Memory is what the files took so far, and unlike a spare file it is freed with the session.
        byte[] content = BackendReader.bytes(files, path);
        return new SavedEntry.RegularFile(
                new SavedContent(content.length, () -> new ByteArrayInputStream(content)),
                new SavedEntry.Attributes(
                        Map.of(),
                        metadata == null ? Map.of() : Map.of(MetadataAttribute.NAME, ByteBuffer.wrap(metadata)),
                        FileTime.from(file.lastModified())),
                0);
    }

    synchronized void makeCurrent(MountedSessionFiles session) throws IOException {
        if (session != occupant) {
            session.park();
        }
        current = session;
    }

    /** A folder that holds the snapshot. */
    synchronized ScratchFolder checkOut(MountedSessionFiles session, FolderSnapshot snapshot) throws IOException {
        ScratchFolder folder = session == current ? main : new ScratchFolder(this, clock);
        if (folder == main) {
            if (occupant != null) {
                occupant.park();
            }
            occupant = session;
        }
        folder.restore(snapshot);
        return folder;
    }

    /** A session has no more use for a folder. */
    synchronized void giveBack(ScratchFolder folder) {
        if (folder == main) {
            occupant = null;
        } else {
            area.remove(folder.file(StorePath.ROOT));
        }
    }

    public HostNames names() {
        return area.names();
    }

    public ScratchFolder main() {
        return main;
    }

    /** A thread that outlives its context finds a new folder, with the small files that the context had last. */
    @Override
    public synchronized void clear() {
        if (occupant != null) {
            occupant.leaveFolder();
        }
        area.remove(main.file(StorePath.ROOT));
        for (Path spare = spares.poll(); spare != null; spare = spares.poll()) {
            area.remove(spare);
        }
    }

    /** A name outside the folders, for a file that its maker removes. */
    Path unused() {
        return area.unused();
    }

    Map<String, Object> accessOfANewFolder() throws IOException {
        return area.accessOfANewFolder();
    }

    void remove(Path file) {
        area.remove(file);
    }

    /** A name outside the folders, for a file that goes with them. */
    Path spare() {
        Path file = area.unused();
        spares.add(file);
        return file;
    }

    /** Whether a symbolic link was ever in one of the folders. */
    public boolean hasLinks() {
        return hasLinks;
    }

    public void noteLink() {
        hasLinks = true;
    }

    /** Whether a file in one of the folders may have another name. Windows does not tell that of a file. */
    boolean hasHardLinks() {
        return hasHardLinks;
    }

    public void noteHardLink() {
        hasHardLinks = true;
    }

    /** A starting bean has opened a file for writing. Null if the file has no name any more. */
    public @Nullable HeldFile hold(ScratchFolder folder, StorePath path, boolean appending) throws IOException {
        FileStamp stamp = FileStamp.of(folder.file(path));
        if (stamp == null) {
            return null;
        }
        HeldFile file = held.computeIfAbsent(
                keyOf(FolderSnapshot.ROOT.resolve(path.toString()), stamp),
                key -> new HeldFile(this, key, appending, stamp.size()));
        file.opened();
        return file;
    }

    @Nullable
    HeldFile heldAt(Path path, FileStamp stamp) {
        return held.get(keyOf(path, stamp));
    }

    private static Object keyOf(Path path, FileStamp stamp) {
        return Objects.requireNonNullElse(stamp.key(), path);
    }

    void letGo(Object key) {
        held.remove(key);
    }

    void rewindHeldFiles() throws IOException {
        for (HeldFile file : held.values()) {
            file.rewind();
        }
    }
}
