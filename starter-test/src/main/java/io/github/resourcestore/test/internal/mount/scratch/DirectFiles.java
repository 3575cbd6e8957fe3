package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * File calls for the mount's own use. They go straight to the provider, so a static mock of {@code Files} does not
 * affect them. They avoid {@code FileChannel.open}, because an interrupt of the caller's thread would close such a
 * channel. They still pass through the hooks.
 */
public final class DirectFiles {

    public static final FileSystemProvider PROVIDER = FileSystems.getDefault().provider();

    /** The largest content, in bytes, that is kept in memory. */
    static final int SMALL_FILE = 256 * 1024;

    private static final Set<Path> GONE_FOR_GOOD = ConcurrentHashMap.newKeySet();

    private DirectFiles() {}

    /** Returns a file's attributes, or null if it is missing or cannot be reached. */
    public static @Nullable BasicFileAttributes look(Path file, LinkOption... options) {
        try {
            return PROVIDER.readAttributes(file, BasicFileAttributes.class, options);
        } catch (IOException ex) {
            return null;
        }
    }

    /**
     * Returns whether a path is a directory. With {@code NOFOLLOW_LINKS}, a Windows junction does not count, since its
     * entries are those of another folder.
     */
    public static boolean isDirectory(Path file, LinkOption... options) {
        BasicFileAttributes attributes = look(file, options);
        return attributes != null && attributes.isDirectory() && !(options.length > 0 && attributes.isOther());
    }

    static InputStream openAt(Path file, long offset) throws IOException {
        InputStream in = PROVIDER.newInputStream(file);
        try {
            for (long left = offset, skipped = 1; left > 0 && skipped > 0; left -= skipped) {
                skipped = in.skip(left);
            }
            return in;
        } catch (IOException ex) {
            in.close();
            throw ex;
        }
    }

    public static void truncate(Path file, long length) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toString(), "rw")) {
            open.setLength(length);
        }
    }

    public static List<Path> entries(Path directory) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = PROVIDER.newDirectoryStream(directory, entry -> true)) {
            stream.forEach(entries::add);
        } catch (DirectoryIteratorException ex) {
            throw ex.getCause();
        }
        return entries;
    }

    /** Stops {@link #createDirectories} from bringing back a directory that is removed as the JVM shuts down. */
    static void neverCreateAgain(Path directory) {
        GONE_FOR_GOOD.add(directory);
    }

    public static void createDirectories(Path directory) throws IOException {
        if (!isDirectory(directory)) {
            if (GONE_FOR_GOOD.contains(directory)) {
                throw new NoSuchFileException(directory.toString(), null, "the JVM is shutting down");
            }
            createDirectories(Objects.requireNonNull(directory.getParent()));
            try {
                PROVIDER.createDirectory(directory);
            } catch (FileAlreadyExistsException ex) {
                // Another thread has made it, and may even have removed it again.
                if (look(directory, NOFOLLOW_LINKS) != null && !isDirectory(directory)) {
                    throw ex;
                }
            }
        }
    }

    static void setModified(Path file, FileTime time) throws IOException {
        PROVIDER.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(time, null, null);
    }

    /**
     * Renames a file onto a target, atomically where possible. Windows does not replace an open file but may allow
     * renaming it, so there the target is moved aside if need be.
     *
     * @param unusedName gives a name to move the target to
     */
    static void replace(Path content, Path target, Supplier<Path> unusedName) throws IOException {
        try {
            PROVIDER.move(content, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (AccessDeniedException ex) {
            if (!PathStrings.WINDOWS) {
                throw ex;
            }
            Path aside = unusedName.get();
            PROVIDER.move(target, aside, StandardCopyOption.ATOMIC_MOVE);
            PROVIDER.move(content, target, StandardCopyOption.ATOMIC_MOVE);
            deleteTree(aside);
        }
    }

    /**
     * Deletes an entry and all below it, even where a test has taken permissions away. If an entry cannot be deleted,
     * it removes all that it can before it throws.
     */
    static void deleteTree(Path entry) throws IOException {
        try {
            PROVIDER.deleteIfExists(entry);
        } catch (DirectoryNotEmptyException ex) {
            PosixFileAttributeView modes = PROVIDER.getFileAttributeView(entry, PosixFileAttributeView.class);
            if (modes != null) {
                modes.setPermissions(PosixFilePermissions.fromString("rwx------"));
            }
            IOException failure = null;
            for (Path child : entries(entry)) {
                try {
                    deleteTree(child);
                } catch (IOException inChild) {
                    failure = inChild;
                }
            }
            if (failure != null) {
                throw failure;
            }
            PROVIDER.deleteIfExists(entry);
        } catch (AccessDeniedException ex) {
            if (!PathStrings.WINDOWS
                    || !Boolean.TRUE.equals(PROVIDER.readAttributes(entry, "dos:readonly", NOFOLLOW_LINKS)
                            .get("readonly"))) {
                throw ex;
            }
            PROVIDER.setAttribute(entry, "dos:readonly", false, NOFOLLOW_LINKS);
            deleteTree(entry);
        }
    }
}
