package io.github.resourcestore.test.internal.mount.scratch;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.test.internal.files.FileChange;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.files.OpenFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * One session's files in a mounted store. They are in one of the {@link StoreFolders} while they are in use, and
 * otherwise in a snapshot.
 */
public final class MountedSessionFiles extends TransparentBackend implements OnDisk {

    private final StoreFolders space;
    private final Queue<Path> answers = new ConcurrentLinkedQueue<>();

    /** Null while the files are only a snapshot. Written under the lock of {@code space}, and read without it. */
    private volatile @Nullable ScratchFolder folder;

    /** The files while there is no folder. Guarded by {@code space}. */
    private FolderSnapshot snapshot;

    /** Whether the session is over. Guarded by {@code space}. */
    private boolean discarded;

    MountedSessionFiles(StoreFolders space, FolderSnapshot snapshot) {
        this.space = space;
        this.snapshot = snapshot;
    }

    public StoreFolders space() {
        return space;
    }

    /**
     * Returns the folder that holds the files, and first puts them into one if need be. Once the files are discarded,
     * it returns the store's main folder.
     */
    public ScratchFolder folder() {
        ScratchFolder present = folder;
        try {
            return present != null ? present : findFolder();
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not put the files of a mounted store into its scratch folder", ex);
        }
    }

    private ScratchFolder findFolder() throws IOException {
        synchronized (space) {
            if (folder == null && !discarded) {
                folder = space.checkOut(this, snapshot);
            }
            return Objects.requireNonNullElse(folder, space.main());
        }
    }

    /**
     * Saves the files as a snapshot, and gives up their folder. The caller holds the lock of the {@link StoreFolders}.
     */
    void park() throws IOException {
        snapshot = snapshot();
        leaveFolder();
    }

    void leaveFolder() {
        ScratchFolder present = folder;
        folder = null;
        if (present != null) {
            space.giveBack(present);
        }
    }

    private FolderSnapshot snapshot() throws IOException {
        synchronized (space) {
            ScratchFolder present = folder;
            return present == null ? snapshot : present.save();
        }
    }

    /** Returns what has changed in these files since the given fork was made of them. */
    public List<FileChange> changesSince(MountedSessionFiles fork) throws IOException {
        return snapshot().changesSince(fork.snapshot());
    }

    /** Writes an answer's content to a new file outside the folder. The file is removed when the session ends. */
    public Path fileWith(byte[] content) throws IOException {
        Path file = space.unused();
        answers.add(file);
        try (OutputStream out = DirectFiles.PROVIDER.newOutputStream(file)) {
            out.write(content);
        }
        return file;
    }

    @Override
    public MountedSessionFiles fork() throws IOException {
        return new MountedSessionFiles(space, snapshot());
    }

    @Override
    public void makeCurrent() throws IOException {
        space.makeCurrent(this);
    }

    @Override
    public void checkOut() throws IOException {
        findFolder();
    }

    @Override
    public void rewindHeldFiles() throws IOException {
        checkOut();
        space.rewindHeldFiles();
    }

    @Override
    public FileChange save(StorePath path, boolean withAllBelow) throws IOException {
        return folder().save(path, withAllBelow);
    }

    @Override
    public void apply(List<FileChange> changes) throws IOException {
        List<FolderChange> onDisk = onDisk(changes);
        synchronized (space) {
            snapshot = snapshot().with(onDisk);
            ScratchFolder present = folder;
            if (present != null) {
                present.restore(snapshot);
            }
        }
        for (FileChange change : changes) {
            if (!(change instanceof FolderChange)) {
                change.applyIfPossible(this);
            }
        }
    }

    static List<FolderChange> onDisk(List<FileChange> changes) {
        return changes.stream()
                .filter(FolderChange.class::isInstance)
                .map(FolderChange.class::cast)
                .toList();
    }

    @Override
    public OpenFiles openFiles() {
        return folder().openFiles();
    }

    @Override
    public void discard() {
        synchronized (space) {
            discarded = true;
            leaveFolder();
        }
        answers.forEach(space::remove);
    }

    @Override
    protected StorageBackend delegate() {
        return folder().backend();
    }

    /** Returns the location without checking out a folder, which would be too costly for a mere message. */
    @Override
    public String location() {
        return space.main().backend().location();
    }
}
