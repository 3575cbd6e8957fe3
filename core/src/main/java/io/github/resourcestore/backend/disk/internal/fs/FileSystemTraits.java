package io.github.resourcestore.backend.disk.internal.fs;

import io.github.resourcestore.internal.WindowsNames;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * What differs between the file systems of Linux, macOS and Windows.
 *
 * @param host whether this is the operating system's file system, and not one in memory or in an archive
 * @param linux whether this is the host file system on Linux, where files can have POSIX ACLs, and a real path does not
 *     show the spelling on disk
 * @param windows whether it behaves like Windows, where an open file cannot be deleted, and closing a file may change
 *     its modification time
 * @param hasModes whether files have a mode, an owner and a group
 */
public record FileSystemTraits(boolean host, boolean linux, boolean windows, boolean hasModes) {
    public static final String NAME_ENCODING = System.getProperty("sun.jnu.encoding", "UTF-8");

    public static FileSystemTraits of(FileSystem files) {
        boolean host = files.equals(FileSystems.getDefault());
        boolean linux = host && System.getProperty("os.name", "").startsWith("Linux");
        boolean hasModes = files.supportedFileAttributeViews().contains("unix");
        return new FileSystemTraits(host, linux, files.getSeparator().equals("\\"), hasModes);
    }

    public boolean isPosixHost() {
        return host && !windows;
    }

    /**
     * Whether the attributes are those of an ordinary file. On Windows, "other" counts too: it means a deduplicated or
     * cloud file, since folders there hold no pipes or devices.
     */
    public boolean isFile(BasicFileAttributes attributes) {
        return attributes.isRegularFile() || (windows && attributes.isOther() && !attributes.isDirectory());
    }

    /**
     * Resolves the entry with exactly this name.
     *
     * @throws InvalidPathException if this file system cannot store the name, or would change it
     */
    public Path child(Path directory, String name) {
        if (windows) {
            WindowsNames.requireStorable(name);
        }
        Path child;
        try {
            child = directory.resolve(name);
        } catch (InvalidPathException ex) {
            throw namesAreUtf8() ? ex : new InvalidPathException(name, localeProblem());
        }
        if (!linux && !DirectoryEntries.nameOf(child).equals(name)) {
            throw new InvalidPathException(
                    name, "this file system would keep '" + name + "' in another Unicode form; normalise it to NFC");
        }
        return child;
    }

    /**
     * Returns the name that an existing entry has on disk, which may differ in case or Unicode form. Linux does not
     * reveal it, so there the given name is returned, and {@code CaseCollisionCheck} does the work.
     */
    public String realName(Path entry, String name, boolean link) throws IOException {
        if (linux) {
            return name;
        }
        if (!link) {
            return DirectoryEntries.nameOf(entry.toRealPath());
        }
        Path directory = Objects.requireNonNull(entry.getParent());
        boolean listed = DirectoryEntries.any(directory, other -> name.equals(DirectoryEntries.nameOf(other)));
        return listed ? name : "another spelling";
    }

    public boolean namesAreUtf8() {
        return !isPosixHost() || NAME_ENCODING.equalsIgnoreCase("UTF-8");
    }

    public static String localeProblem() {
        return "the locale of this JVM encodes file names as " + NAME_ENCODING
                + ", which cannot express this name. Start the JVM with a UTF-8 locale, such as LC_ALL=C.UTF-8";
    }
}
