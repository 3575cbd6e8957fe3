package io.github.resourcestore.test.internal.mount.scratch;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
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
import org.jspecify.annotations.Nullable;

/** File calls for the mount's own use. They go to the provider, past any static mock of {@code Files}. */
public final class DirectFiles {

    public static final FileSystemProvider PROVIDER = FileSystems.getDefault().provider();

    private DirectFiles() {}

    /** Null if there is nothing, or nothing that can be reached. */
    public static @Nullable BasicFileAttributes look(Path file, LinkOption... options) {
        try {
            return PROVIDER.readAttributes(file, BasicFileAttributes.class, options);
        } catch (IOException ex) {
            return null;
        }
    }

    public static boolean isDirectory(Path file, LinkOption... options) {
        BasicFileAttributes attributes = look(file, options);
        return attributes != null && attributes.isDirectory();
    }

    public static FileChannel open(Path file, OpenOption... options) throws IOException {
        return PROVIDER.newFileChannel(file, Set.of(options));
    }

    public static List<Path> entries(Path directory) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = PROVIDER.newDirectoryStream(directory, entry -> true)) {
            stream.forEach(entries::add);
        }
        return entries;
    }

    static void createDirectories(Path directory) throws IOException {
        if (!isDirectory(directory)) {
            createDirectories(Objects.requireNonNull(directory.getParent()));
            PROVIDER.createDirectory(directory);
        }
    }

    static void setModified(Path file, FileTime time) throws IOException {
        PROVIDER.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(time, null, null);
    }

    /** Also where a test has taken a folder's permissions away. */
    static void deleteTree(Path entry) throws IOException {
        try {
            PROVIDER.deleteIfExists(entry);
        } catch (DirectoryNotEmptyException ex) {
            PosixFileAttributeView modes = PROVIDER.getFileAttributeView(entry, PosixFileAttributeView.class);
            if (modes != null) {
                modes.setPermissions(PosixFilePermissions.fromString("rwx------"));
            }
            for (Path child : entries(entry)) {
                deleteTree(child);
            }
            PROVIDER.deleteIfExists(entry);
        }
    }
}
