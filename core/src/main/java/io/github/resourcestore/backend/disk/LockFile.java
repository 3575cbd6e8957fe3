package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The empty file on which processes lock a root. Whoever can write in the root must be able to open it. */
final class LockFile {

    private static final Set<OpenOption> EXISTING = Set.of(StandardOpenOption.WRITE, NOFOLLOW_LINKS);
    private static final Set<OpenOption> NEW = Set.of(StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
    private static final int ATTEMPTS = 8;

    private final Path root;
    private final Path file;
    private final Platform platform;
    private boolean shared;

    LockFile(Path root, Platform platform) {
        this.root = root;
        this.file = root.resolve(StorePath.RESERVED_PREFIX + "lock");
        this.platform = platform;
    }

    /** For one thread at a time. */
    FileChannel openForWriting() throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return share(openOrCreate());
            } catch (AccessDeniedException | FileAlreadyExistsException ex) {
                // Another user may have just created it, and be about to share it.
                if (attempt == ATTEMPTS) {
                    throw new IOException(Files.exists(file) ? notWritable() : rootNotWritable(), ex);
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1L << attempt));
            } catch (FileSystemException ex) {
                throw Refusal.READ_ONLY.caused(ex) ? new IOException(rootNotWritable(), ex) : ex;
            }
        }
    }

    /** In a sticky folder, Linux refuses to open another user's file with the flag that would create it. */
    private FileChannel openOrCreate() throws IOException {
        try {
            return FileChannel.open(file, EXISTING);
        } catch (NoSuchFileException ex) {
            shared = false;
            return FileChannel.open(file, NEW);
        }
    }

    private FileChannel share(FileChannel channel) throws IOException {
        try {
            if (!shared && platform.hasUnixAttributes()) {
                Access present = Access.of(file, NOFOLLOW_LINKS);
                Access folder = Access.of(root);
                Access wanted = present.openToWritersOf(folder);
                if (!wanted.equals(present)) {
                    Access granted = wanted.grantTo(file);
                    // Under another group than the root's, its former group keeps what it had.
                    granted.withMode(granted.mode() | present.mode()).grantTo(file);
                }
            }
            shared = true;
            return channel;
        } catch (IOException ex) {
            channel.close();
            throw ex;
        }
    }

    boolean exists() {
        return Files.exists(file, NOFOLLOW_LINKS);
    }

    /** Null if there is none that this process can read. */
    @Nullable
    FileChannel openForReading() throws IOException {
        return Files.isReadable(file) ? FileChannel.open(file, StandardOpenOption.READ, NOFOLLOW_LINKS) : null;
    }

    /** Fails if {@link #openForWriting} would. It opens nothing, because closing would drop this process's lock. */
    void checkWritable() throws IOException {
        if (!Files.isWritable(root) || (platform.hasUnixAttributes() && !Files.isExecutable(root))) {
            throw new IOException(rootNotWritable());
        }
        if (Files.exists(file, NOFOLLOW_LINKS)
                && !(Files.isRegularFile(file, NOFOLLOW_LINKS) && Files.isWritable(file))) {
            throw new IOException(notWritable());
        }
    }

    private String notWritable() {
        return "permission denied for the lock file " + file + ". It must be a plain file that every writing user can"
                + " write. Let its owner write to the store once, which shares it, or change its mode with chmod";
    }

    private String rootNotWritable() {
        return "permission denied for " + root
                + ", or it is mounted read-only, and the store keeps its lock file there."
                + " Make it writable, or if a volume is mounted below it, set the store's location to that volume";
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
