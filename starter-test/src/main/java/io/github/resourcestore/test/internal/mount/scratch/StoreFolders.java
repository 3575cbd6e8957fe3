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
 * The scratch folders of one mounted store, and which session has each. Sessions take turns in the <em>main</em>
 * folder, as the {@code mount} package's comment tells. A session that is needed out of turn, as when a class is set up
 * beside a running test, gets a side folder.
 *
 * <p>This object's lock also guards the state of each {@link MountedSessionFiles} of the store.
 */
public final class StoreFolders implements OnDisk.Space {

    private final ScratchRoot area;
    private final InstantSource clock;
    private final ScratchFolder main;
    private final Map<Object, HeldFile> held = new ConcurrentHashMap<>();
    private final Queue<Path> spares = new ConcurrentLinkedQueue<>();
    private volatile boolean hasLinks;
    private volatile boolean hasHardLinks;

    /** The session whose turn it is. Guarded by {@code this}. */
    private @Nullable MountedSessionFiles current;

    /**
     * The session whose files are in the main folder. They stay there until the current session first uses its files.
     * Guarded by {@code this}.
     */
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

    /**
     * Fails if the volume cannot hold all these paths. Only the volume knows which names it treats as equal, so the
     * paths are tried out on it.
     */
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
        // Keep even large content in memory. The files were there until now, and unlike a spare file, memory is freed
        // with the session.
        byte[] content = BackendReader.bytes(files, path);
        return new SavedEntry.RegularFile(
                new SavedContent(content.length, () -> new ByteArrayInputStream(content)),
                new SavedEntry.Attributes(
                        Map.of(),
                        metadata == null ? Map.of() : Map.of(MetadataAttribute.NAME, ByteBuffer.wrap(metadata)),
                        FileTime.from(file.lastModified())),
                0);
    }

    /** Gives a session the turn. It gives up any side folder, and gets the main folder at its next use. */
    synchronized void makeCurrent(MountedSessionFiles session) throws IOException {
        if (session != occupant) {
            session.park();
        }
        current = session;
    }

    /**
     * Restores a session's snapshot into a folder, and returns the folder. The current session gets the main folder,
     * whose occupant is saved first. Any other gets a new side folder.
     */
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

    /** Takes a folder back from a session. A side folder is deleted, and the main folder stays as it is. */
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

    /**
     * Removes the main folder and the spare files. A thread that outlives its context then gets a new folder, with the
     * small files of the context's last snapshot.
     */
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

    /** Returns an unused path outside the folders. The caller must remove the file. */
    Path unused() {
        return area.unused();
    }

    Map<String, Object> accessOfANewFolder() throws IOException {
        return area.accessOfANewFolder();
    }

    void remove(Path file) {
        area.remove(file);
    }

    /** Returns an unused path outside the folders for a <em>spare</em> file, which {@link #clear} removes. */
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

    /**
     * Returns whether a hard link was ever made to or from the folders. Windows does not report a file's link count.
     */
    boolean hasHardLinks() {
        return hasHardLinks;
    }

    public void noteHardLink() {
        hasHardLinks = true;
    }

    /** Registers a file that a starting bean has opened for writing. Returns null if the file is no longer there. */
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
