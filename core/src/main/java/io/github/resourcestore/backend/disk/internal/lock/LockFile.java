package io.github.resourcestore.backend.disk.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OsError;
import io.github.resourcestore.backend.disk.internal.fs.Retry;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The empty file on which processes lock a root. Whoever can write in the root must be able to open it. */
final class LockFile {

    final Path path;

    private final Path root;
    private final FileSystemTraits traits;

    /**
     * Whether the file's permissions have been opened to the root's writers. Guarded by {@code JvmLockState.threads}.
     */
    private boolean shared;

    LockFile(Path root, FileSystemTraits traits) {
        this.root = root;
        this.path = root.resolve(StorePath.RESERVED_PREFIX + "lock");
        this.traits = traits;
    }

    /** Opens the lock file, and creates it if needed. The caller must keep other threads out. */
    FileChannel openForWriting() throws IOException {
        // Another user may have just created the file, and be about to widen its permissions.
        Predicate<FileSystemException> denied =
                ex -> ex instanceof AccessDeniedException || ex instanceof FileAlreadyExistsException;
        try {
            return Retry.whileBusy(denied, () -> share(openOrCreate()));
        } catch (FileSystemException ex) {
            if (denied.test(ex)) {
                throw new IOException(Files.exists(path) ? notWritable() : rootNotWritable(), ex);
            }
            throw OsError.READ_ONLY.caused(ex) ? new IOException(rootNotWritable(), ex) : ex;
        }
    }

    /**
     * Opens the file, and creates it only if that fails. In a sticky folder, Linux refuses to open another user's file
     * with {@code O_CREAT}.
     */
    private FileChannel openOrCreate() throws IOException {
        try {
            return FileChannel.open(path, StandardOpenOption.WRITE, NOFOLLOW_LINKS);
        } catch (NoSuchFileException ex) {
            shared = false;
            return FileChannel.open(path, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
        }
    }

    private FileChannel share(FileChannel channel) throws IOException {
        try {
            if (!shared && traits.hasModes()) {
                PosixPermissions present = PosixPermissions.of(path, NOFOLLOW_LINKS);
                PosixPermissions wanted = present.openToWritersOf(PosixPermissions.of(root));
                if (!wanted.equals(present)) {
                    PosixPermissions granted = wanted.grantTo(path);
                    // If the file could not be given the root's group, its own group keeps the rights that it had.
                    granted.withMode(granted.mode() | present.mode()).grantTo(path);
                }
            }
            shared = true;
            return channel;
        } catch (IOException ex) {
            channel.close();
            throw ex;
        }
    }

    /** Opens the lock file for reading, or returns null if it is missing or this process cannot read it. */
    @Nullable
    FileChannel openForReading() throws IOException {
        return Files.isReadable(path) ? FileChannel.open(path, StandardOpenOption.READ, NOFOLLOW_LINKS) : null;
    }

    /** Fails if {@link #openForWriting} would. It opens nothing, because closing would drop this process's lock. */
    void checkWritable() throws IOException {
        if (!Files.isWritable(root) || (traits.hasModes() && !Files.isExecutable(root))) {
            throw new IOException(rootNotWritable());
        }
        if (Files.exists(path, NOFOLLOW_LINKS)
                && !(Files.isRegularFile(path, NOFOLLOW_LINKS) && Files.isWritable(path))) {
            throw new IOException(notWritable());
        }
    }

    private String notWritable() {
        return "permission denied for the lock file " + path + ". It must be a plain file that every writing user can"
                + " write. Let its owner write to the store once, which shares it, or change its mode with chmod";
    }

    private String rootNotWritable() {
        return "permission denied for " + root
                + ", or it is mounted read-only, and the store keeps its lock file there."
                + " Make it writable, or if a volume is mounted below it, set the store's location to that volume";
    }
}
