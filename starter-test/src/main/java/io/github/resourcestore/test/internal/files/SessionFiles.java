package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a session's files are: in memory, in a scratch folder once the store is mounted, or in a real back end. */
public final class SessionFiles extends TransparentBackend {

    private final boolean owned;

    /** Replaced once, when the store is mounted. That write is guarded by {@code this}. */
    private volatile StorageBackend files;

    private SessionFiles(StorageBackend files, boolean owned) {
        this.files = files;
        this.owned = owned;
    }

    public static SessionFiles inMemory(InstantSource clock) {
        return new SessionFiles(new MemoryBackend(clock), true);
    }

    public static SessionFiles over(StorageBackend real) {
        return new SessionFiles(real, false);
    }

    @Override
    protected StorageBackend delegate() {
        return files;
    }

    /** Whether only the session and its mounts change the files. False over a real back end. */
    public boolean areOwned() {
        return owned;
    }

    @Nullable
    public OnDisk disk() {
        return files instanceof OnDisk disk ? disk : null;
    }

    public synchronized void moveToDisk(OnDisk.Space space, List<FileChange> changes) throws IOException {
        if (disk() == null) {
            files = space.copyOf(files, changes);
        }
    }

    /** Captures the change that was just made at a path, or to all below a directory, for other sessions to apply. */
    public FileChange save(StorePath path, boolean directory) throws IOException {
        return files instanceof OnDisk disk
                ? disk.save(path, directory)
                : new FileChange.InMemory(
                        path,
                        directory,
                        directory ? null : FileCopy.of(files, path).orElse(null));
    }

    public void apply(List<FileChange> changes) throws IOException {
        if (files instanceof OnDisk disk) {
            disk.apply(changes);
            return;
        }
        for (FileChange change : changes) {
            change.applyIfPossible(files);
        }
    }

    /**
     * Returns a copy of the files for another session. A real back end cannot be copied, so it is shared; for a run of
     * a sweep, {@link #discard} then undoes the run's changes.
     */
    public SessionFiles fork(boolean inSweep) throws IOException {
        StorageBackend present = files;
        if (!owned) {
            return over(inSweep ? new UndoBackend(present) : present);
        }
        return new SessionFiles(present instanceof OnDisk disk ? disk.fork() : ((MemoryBackend) present).fork(), true);
    }

    public void discard() throws IOException {
        if (files instanceof UndoBackend real) {
            real.undo();
        } else if (files instanceof OnDisk disk) {
            disk.discard();
        }
    }

    // These three methods are the busiest, and are overridden only for speed: every decorator shares the inherited
    // ones, so the JIT cannot inline through those.

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return files.read(path, offset, length);
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        return files.write(path, content, mode);
    }

    @Override
    public boolean isReadOnly() {
        return !owned && files.isReadOnly();
    }
}
