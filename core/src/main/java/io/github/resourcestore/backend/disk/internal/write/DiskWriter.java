package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.internal.directory.DirectoryTree;
import io.github.resourcestore.backend.disk.internal.directory.StagingCleaner;
import io.github.resourcestore.backend.disk.internal.fs.DeviceSync;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.backend.disk.internal.fs.Retry;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.backend.disk.internal.read.CopySource;
import io.github.resourcestore.backend.disk.internal.read.DiskListing;
import io.github.resourcestore.backend.disk.internal.read.DiskReader;
import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.WriteOptions;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Takes each write through the steps that {@code package-info.java} lists: stage, check, publish and sync. */
public final class DiskWriter {
    final TargetCheck check;

    private final Path root;
    private final PathResolver paths;
    private final RootLock lock;
    private final FileLeases leases;
    private final DirectoryTree directories;
    private final StagingCleaner cleaner;
    private final DeviceSync sync;
    private final DiskReader reader;

    private final Stager stager;
    private final WriterRegistry writers;
    private final Replacer replacer;
    private final Appender appender;
    private final CommitGroups groups;

    public DiskWriter(
            Path root,
            PathResolver paths,
            RootLock lock,
            FileLeases leases,
            DirectoryTree directories,
            StagingCleaner cleaner,
            DeviceSync sync,
            DiskReader reader,
            DiskListing listing) {
        FileSystemTraits traits = FileSystemTraits.of(root.getFileSystem());
        this.root = root;
        this.paths = paths;
        this.lock = lock;
        this.leases = leases;
        this.directories = directories;
        this.cleaner = cleaner;
        this.sync = sync;
        this.reader = reader;
        this.check = new TargetCheck(paths, listing, lock, directories);
        this.stager = new Stager(traits);
        this.writers = new WriterRegistry(root, traits);
        this.replacer = new Replacer(traits, directories, sync, stager);
        this.appender = new Appender(leases, sync, reader, stager, replacer, writers);
        this.groups = new CommitGroups(lock);
    }

    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        Draft draft = stage(new Draft(path, mode, new byte[0]));
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                draft.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                return DiskWriter.this.commit(draft);
            }

            @Override
            public void close() {
                draft.close();
            }
        };
    }

    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        boolean small = content.length <= Draft.BUFFER_SIZE;
        // The first write to a directory also creates the root, and cleans up.
        Path directory = paths.guess(path).map(Path::getParent).orElse(null);
        boolean first = directory == null || cleaner.isDue(directory) || cleaner.isDue(root);
        try (Draft draft = new Draft(path, mode, small ? content : new byte[0])) {
            if (!small || first || sync.isEnabled() || mode.appends()) {
                stage(draft);
            }
            if (!small) {
                draft.write(content, 0, content.length);
            }
            return commit(draft);
        }
    }

    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        // The source is closed before the commit: Windows cannot replace an open file, and it may be the target.
        try (Draft draft = Retry.onRace(attempt -> {
            try (CopySource source = reader.openWithAttributes(from)) {
                return tryToStage(new Draft(to, mode, source, false), attempt);
            }
        })) {
            commit(draft);
        }
    }

    Draft stage(Draft draft) throws IOException {
        return Retry.onRace(attempt -> tryToStage(draft, attempt));
    }

    private Optional<Draft> tryToStage(Draft draft, int attempt) throws IOException {
        DiskEntry target = check.early(draft.path, draft.mode);
        cleaner.cleanIfDue(root);
        cleaner.cleanIfDue(target.existingDirectory());
        try {
            directories.beforeChanging(target.existingDirectory());
            PermissionSnapshot old = stager.permissionsOf(target);
            if (draft.mode.appends() && target.isFile()) {
                stager.stageToAppend(draft, target);
            } else {
                stager.stageToReplace(draft, target, old);
            }
            return Optional.of(draft);
        } catch (NoSuchFileException ex) {
            // This is the first write, or a file or an empty directory has just been removed.
            if (attempt == Retry.LAST_ATTEMPT) {
                throw draft.source != null && !Files.exists(draft.source.file())
                        ? ex
                        : new IOException("could not create a file in " + target.existingDirectory(), ex);
            }
            directories.create(root);
        } catch (AccessDeniedException ex) {
            if (attempt > 1 || !Files.isWritable(root)) {
                throw ex;
            }
            // Another user may have just created the directory, and widens its permissions before releasing the lock.
            // Wait for that, then retry.
            lock.run(() -> {});
        }
        return Optional.empty();
    }

    ResourceInfo commit(Draft draft) throws IOException {
        writers.registerThisUser();
        Committed committed;
        try {
            committed = publish(draft);
        } catch (NoSuchFileException ex) {
            if (draft.isStaged()) {
                throw OsError.removedDuringWrite(ex);
            }
            // The root is gone, and staging creates it.
            return commit(stage(draft));
        }
        committed.makeDurable().run();
        return committed.info();
    }

    /**
     * Checks and publishes a draft. It first tries a cheaper lock that suits what the target seems to be: a lease for a
     * large append, or {@code Purpose.NEW_NAME} for a new file. Otherwise it takes the full root lock.
     */
    private Committed publish(Draft draft) throws IOException {
        Path guess = paths.guess(draft.path).orElse(root);
        boolean seemsTaken = Files.exists(guess);
        if (!draft.isStaged() && seemsTaken && Files.size(guess) > Draft.BUFFER_SIZE) {
            // Stage now: keeping the ACL may mean copying the old file, which is too slow to do under the lock.
            stage(draft);
        }
        IoSupplier<List<DiskEntry>> target = () -> List.of(paths.resolve(draft.path));
        Optional<Committed> done = Optional.empty();
        if (draft.isStagedToReplace()) {
            draft.complete().sync(sync);
        } else if (draft.isStaged()) {
            IoFunction<DiskEntry, Boolean> appendable = found -> found.isFile() && leases.protects(found);
            done = leases.exclusively(target, draft.complete().size(), () -> tryToPublish(draft, appendable, 1));
        }
        if (!seemsTaken && WriteOptions.areUnconditional(draft.mode.options())) {
            done = tryAsNewName(draft, guess);
        }
        IoSupplier<Committed> whateverIsThere =
                () -> Retry.onRace(attempt -> tryToPublish(draft, any -> true, attempt));
        return done.isPresent() ? done.get() : leases.whenFree(Purpose.CHANGE, target, whateverIsThere);
    }

    /**
     * Publishes a draft if its name is still free, in a commit group where possible. A copy or a move may hold a lock
     * already, and so joins no group.
     */
    private Optional<Committed> tryAsNewName(Draft draft, Path guess) throws IOException {
        Path directory = guess.getParent();
        if (!sync.isEnabled() || draft.source != null || directory == null) {
            return lock.hold(Purpose.NEW_NAME, () -> tryToPublish(draft, DiskEntry::isFreeName, 1));
        }
        IoFunction<DiskEntry, Boolean> free =
                found -> found.isFreeName() && found.directory().equals(directory);
        return groups.publish(directory, () -> tryToPublish(draft, free, 1));
    }

    /**
     * Checks the target, and publishes the draft. Returns empty, with nothing changed, if the target fails the
     * {@code expected} test or another program was in the way.
     */
    private Optional<Committed> tryToPublish(Draft draft, IoFunction<DiskEntry, Boolean> expected, int attempt)
            throws IOException {
        DiskEntry target = check.atCommit(draft.path, draft.mode);
        try {
            if (!expected.apply(target)) {
                return Optional.empty();
            }
            return draft.mode.appends() && target.isFile()
                    ? appender.append(draft, target)
                    : replacer.replace(draft, target);
        } catch (NoSuchFileException ex) {
            if (attempt == Retry.LAST_ATTEMPT) {
                throw ex;
            }
            draft.checkStagingFile();
            return Optional.empty();
        }
    }
}
