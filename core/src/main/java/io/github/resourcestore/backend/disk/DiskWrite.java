package io.github.resourcestore.backend.disk;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects content in a staging file, then renames it into place or, for an append, copies it to the file's end. */
final class DiskWrite implements PendingWrite {

    private static final int BUFFER_SIZE = 32 * 1024;
    private static final int ATTEMPTS = 100;

    private final Folder folder;
    private final StorePath path;
    private final WriteMode mode;
    private final Stager stager;
    private final byte @Nullable [] inherited;
    private StagingFile staging;

    /** The file that the staging file was made to replace. */
    private @Nullable Protection basis;

    /** Whether the staging file was made to be appended, and so has permissions that are fit for nothing else. */
    private boolean carrier;

    private byte[] buffer = new byte[0];
    private int buffered;

    private DiskWrite(Folder folder, StorePath path, WriteMode mode, @Nullable Origin origin) throws IOException {
        this.folder = folder;
        this.path = path;
        this.mode = mode;
        this.stager = new Stager(folder.platform(), origin);
        this.inherited = origin == null ? null : origin.metadata();
        this.staging = stage();
    }

    static DiskWrite begin(Folder folder, StorePath path, WriteMode mode) throws IOException {
        return new DiskWrite(folder, path, mode, null);
    }

    /** A write that holds a file's content, and only needs committing. */
    static DiskWrite copying(Folder folder, Origin origin, StorePath path, WriteMode mode) throws IOException {
        DiskWrite write = new DiskWrite(folder, path, mode, origin);
        try {
            if (write.staging.size() == 0) {
                write.staging.write(origin.source());
            }
            return write;
        } catch (IOException | RuntimeException ex) {
            write.close();
            throw ex;
        }
    }

    private StagingFile stage() throws IOException {
        for (int attempt = 1; ; attempt++) {
            DiskEntry target = folder.checkWritable(path, mode);
            folder.directories().sweepIfDue(folder.root());
            folder.directories().sweepIfDue(target.existingDirectory());
            try {
                return stageFor(target);
            } catch (NoSuchFileException ex) {
                if (stager.hasLostOrigin()) {
                    throw ex;
                }
                // This is the first write, or a delete has just removed the file or pruned its directory.
                if (attempt == ATTEMPTS) {
                    throw new IOException("could not create a file in " + target.existingDirectory(), ex);
                }
                folder.directories().create(folder.root());
            } catch (AccessDeniedException ex) {
                if (attempt > 1 || !Files.isWritable(folder.root())) {
                    throw ex;
                }
                // Another user may have just made the directory, and shares it before giving up the lock.
                folder.lock().holding(() -> target);
            }
        }
    }

    private StagingFile stageFor(DiskEntry target) throws IOException {
        folder.directories().beforeChanging(target.existingDirectory());
        basis = stager.protectionOf(target);
        carrier = mode.appends() && target.isFile();
        return carrier ? stager.carrier(target) : described(stager.replacement(target, basis), inherited);
    }

    /** Gives a staging file the metadata that the written file is to have, or discards it. */
    private StagingFile described(StagingFile file, byte @Nullable [] kept) throws IOException {
        try {
            file.setMetadata(metadataOver(kept));
            return file;
        } catch (IOException | RuntimeException ex) {
            file.discard();
            throw ex;
        }
    }

    private byte @Nullable [] metadataOver(byte @Nullable [] kept) throws IOException {
        return mode.metadata().isEmpty()
                ? kept
                : MetadataAttribute.format(
                        mode.keeping(MetadataAttribute.parse(kept)).metadata());
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > BUFFER_SIZE - buffered) {
            flush();
        }
        if (length >= BUFFER_SIZE) {
            staging.write(bytes, offset, length);
            return;
        }
        if (buffered + length > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(BUFFER_SIZE, Math.max(buffered + length, 2 * buffer.length)));
        }
        System.arraycopy(bytes, offset, buffer, buffered, length);
        buffered += length;
    }

    private void flush() throws IOException {
        staging.write(buffer, 0, buffered);
        buffered = 0;
    }

    @Override
    public ResourceInfo commit() throws IOException {
        flush();
        folder.writers().noteThisUser();
        if (folder.sync() && !carrier) {
            staging.force();
        }
        Committed committed;
        try {
            RootLock.Guarded<Committed> publishing =
                    () -> folder.lock().holding(this::publish).run();
            committed = carrier && staging.size() > Claims.LARGE
                    ? folder.claims().claiming(() -> List.of(folder.locator().locate(path)), publishing)
                    : publishing.run();
        } catch (NoSuchFileException ex) {
            throw new IOException("another program removed " + ex.getFile() + " during the write", ex);
        }
        committed.makeDurable().run();
        return committed.info();
    }

    /** Other programs take no lock, so the target can come or go between the look at it and the change.
     *
     * @return what is left to do without the lock
     */
    private RootLock.Guarded<Committed> publish() throws IOException {
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            DiskEntry target = folder.checkCommittable(path, mode);
            Protection present;
            try {
                present = stager.protectionOf(target);
            } catch (NoSuchFileException ex) {
                continue;
            }
            RootLock.Guarded<Committed> rest =
                    mode.appends() && target.isFile() ? append(target, present) : done(replace(target, present));
            if (rest != null) {
                return rest;
            }
        }
        throw new FileAlreadyExistsException(path.toString(), null, "another program keeps taking the name");
    }

    private static RootLock.@Nullable Guarded<Committed> done(@Nullable Committed committed) {
        return committed == null ? null : () -> committed;
    }

    private RootLock.@Nullable Guarded<Committed> append(DiskEntry target, @Nullable Protection present)
            throws IOException {
        if (present != null) {
            if (!Files.exists(staging.path())) {
                restage(stager.carrier(target));
                carrier = true;
            }
            int writer = Access.of(staging.path()).owner();
            if (!Files.isWritable(target.file())
                    && Files.isReadable(target.file())
                    && folder.writers().includes(present.access().owner())) {
                return done(rewrite(target, present, writer));
            }
            Access wanted = stager.afterAppending(present.access(), writer);
            if (!wanted.equals(present.access())) {
                Permissions.requireWithin(wanted, wanted.grantTo(target.file()));
            }
        }
        byte[] metadata = mode.metadata().isEmpty() ? null : metadataOver(MetadataAttribute.read(target.file()));
        DiskAppend append = new DiskAppend(folder, target, staging);
        return folder.claims().hasClaimed(target)
                ? () -> append.commit(path, metadata)
                : done(append.commit(path, metadata));
    }

    /**
     * In a shared folder, another user's file can be replaced but not opened for writing. That is done only if that user
     * writes through a store too: any other program may hold the file open, and would go on writing to the old one.
     */
    private @Nullable Committed rewrite(DiskEntry target, Protection present, int writer) throws IOException {
        byte[] kept = MetadataAttribute.read(target.file());
        StagingFile whole = described(stager.extension(target, present, writer), kept);
        try (DiskSource old = DiskSource.open(folder, path)) {
            whole.write(old);
        } catch (IOException ex) {
            whole.discard();
            throw ex;
        }
        restage(whole);
        return rename(target);
    }

    private @Nullable Committed replace(DiskEntry target, @Nullable Protection present) throws IOException {
        folder.directories().beforeChanging(target.existingDirectory());
        if (!carrier && (present == null || !present.differsFrom(basis))) {
            try {
                return rename(target);
            } catch (NoSuchFileException ex) {
                // A file took the name of the directory that this was staged in, and has since gone again.
            }
        }
        try {
            StagingFile replacement = described(stager.replacement(target, present), inherited);
            replacement.clear();
            restage(replacement);
        } catch (NoSuchFileException ex) {
            if (target.isFile() && !Files.exists(target.file())) {
                return null;
            }
            throw ex;
        }
        basis = present;
        carrier = false;
        return rename(target);
    }

    /** Goes on in another staging file. */
    private void restage(StagingFile next) throws IOException {
        try {
            next.write(staging);
            if (folder.sync()) {
                next.force();
            }
        } catch (IOException ex) {
            next.discard();
            throw ex;
        }
        staging.discard();
        staging = next;
    }

    private @Nullable Committed rename(DiskEntry target) throws IOException {
        if (folder.platform().pinsOpenFiles()) {
            staging.finishWriting();
        }
        BasicFileAttributes stamped = VersionStamp.stamp(staging.path(), target);
        staging.finishWriting();
        folder.makeRoom(path, target);
        if (!staging.publish(target.file(), Folder.mayReplace(target, mode), folder.platform())) {
            return null;
        }
        return new Committed(
                DiskEntry.describe(path, stamped), () -> folder.directories().sync(target.directory()));
    }

    @Override
    public void close() {
        staging.discard();
    }
}
