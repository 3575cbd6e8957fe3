package io.github.resourcestore.backend.disk.internal.fs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads, renames and links the entries of directories. If an entry is itself a link, the link is not followed. */
public final class DirectoryEntries {
    private DirectoryEntries() {}

    public static String nameOf(Path entry) {
        return String.valueOf(entry.getFileName());
    }

    public static BasicFileAttributes attributes(Path entry) throws IOException {
        return Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }

    public static @Nullable BasicFileAttributes attributesIfExists(Path entry) throws IOException {
        try {
            return attributes(entry);
        } catch (NoSuchFileException ex) {
            return null;
        }
    }

    /**
     * Whether the entry is a symbolic link or a Windows junction. Java reports a junction as a directory that is also
     * "other". It reports a cloud folder the same way, so the real path has to tell them apart.
     */
    public static boolean isLink(Path entry, BasicFileAttributes attributes) {
        if (!attributes.isDirectory() || !attributes.isOther()) {
            return attributes.isSymbolicLink();
        }
        try {
            Path directory = Objects.requireNonNull(entry.getParent()).toRealPath();
            return !entry.toRealPath().equals(directory.resolve(entry.getFileName()));
        } catch (IOException ex) {
            return true;
        }
    }

    public static boolean isDirectory(Path entry) throws IOException {
        BasicFileAttributes attributes = attributesIfExists(entry);
        return attributes != null && attributes.isDirectory() && !isLink(entry, attributes);
    }

    public static List<Path> list(Path directory) throws IOException {
        List<Path> entries = new ArrayList<>();
        any(directory, entry -> !entries.add(entry));
        return entries;
    }

    /** Whether any entry of the directory passes the test. A directory that no longer exists counts as empty. */
    public static boolean any(Path directory, DirectoryStream.Filter<Path> test) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                if (test.accept(entry)) {
                    return true;
                }
            }
            return false;
        } catch (NoSuchFileException ex) {
            return false;
        } catch (FileSystemException ex) {
            // Windows may report "not a directory" as a plain FileSystemException.
            throw ex.getClass() == FileSystemException.class && Files.isRegularFile(directory)
                    ? new NotDirectoryException(directory.toString())
                    : ex;
        } catch (DirectoryIteratorException ex) {
            throw Objects.requireNonNull(ex.getCause());
        }
    }

    /** Replaces the target atomically. Windows refuses while another process, such as a virus scanner, has it open. */
    public static void rename(Path from, Path to) throws IOException {
        try {
            if (OpenReaders.areInTheWay(from)) {
                OpenReaders.detach(from);
            }
            Retry.whileBusy(
                    ex -> isBusy(to, ex),
                    () -> OpenReaders.changing(to, () -> Files.move(from, to, ATOMIC_MOVE, REPLACE_EXISTING)));
        } catch (FileSystemException ex) {
            throw isBusy(to, ex)
                    ? new IOException("Windows would not replace " + to + ": it is open elsewhere, or read-only", ex)
                    : OsError.explain(ex);
        }
    }

    /** Removes a file or a link, if it is there. */
    public static void delete(Path file) throws IOException {
        try {
            Retry.whileBusy(ex -> isBusy(file, ex), () -> OpenReaders.changing(file, () -> Files.deleteIfExists(file)));
        } catch (FileSystemException ex) {
            throw OsError.explain(ex);
        }
    }

    /** Whether the failure may be a Windows sharing violation, which has no exception class of its own. */
    private static boolean isBusy(Path file, FileSystemException ex) {
        return OpenReaders.areInTheWay(file)
                && (ex instanceof AccessDeniedException || ex.getClass() == FileSystemException.class);
    }

    /**
     * Creates a hard link to a file. Unlike a rename, this fails if any program has taken the name.
     *
     * @return false if the volume has no hard links, or refuses this one
     */
    public static boolean link(Path file, Path name) throws IOException {
        try {
            Files.createLink(name, file);
            return true;
        } catch (FileAlreadyExistsException | NoSuchFileException ex) {
            throw ex;
        } catch (FileSystemException | UnsupportedOperationException ex) {
            return false;
        }
    }
}
