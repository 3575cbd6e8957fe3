package io.github.resourcestore.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.StringUtils;

/** A private temporary directory, for code that needs a real file. It is removed with all that is in it. */
public final class LocalFolder implements AutoCloseable {

    private static final Log logger = LogFactory.getLog(LocalFolder.class);

    private final Path directory;

    public LocalFolder() throws IOException {
        directory = Files.createTempDirectory("resource-store-");
    }

    /** Lets a handler create a file in a temporary folder, and copies that file to the stream. */
    public static void writeThrough(String path, Creator handler, OutputStream out) throws IOException {
        try (LocalFolder folder = new LocalFolder()) {
            Path file = folder.fileFor(path);
            handler.create(file);
            folder.requireFile(file);
            Files.copy(file, out);
        }
    }

    /**
     * Returns a file in this folder, named like the path but with only characters that every file system and locale can
     * hold. The name matters because libraries look at extensions.
     */
    public Path portableFileFor(String path) {
        return directory.resolve(nameOf(path).replaceAll("[^A-Za-z0-9._ -]|[. ]$", "_"));
    }

    /**
     * Returns a file in this folder with the path's exact name, unless this system cannot hold that name. Some formats
     * record their file's name.
     */
    private Path fileFor(String path) {
        try {
            Path file = directory.resolve(nameOf(path));
            // On Windows, "C:a" names another folder.
            return directory.equals(file.getParent()) ? file : portableFileFor(path);
        } catch (InvalidPathException ex) {
            return portableFileFor(path);
        }
    }

    private static String nameOf(String path) {
        return String.valueOf(StringUtils.getFilename(path.replace('\\', '/')));
    }

    private void requireFile(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            try (Stream<Path> entries = Files.list(directory)) {
                List<Path> left = entries.map(Path::getFileName).sorted().toList();
                throw new IOException("the handler left no file at the path that it was given"
                        + (left.isEmpty() ? "" : "; its folder holds " + left));
            }
        }
    }

    @Override
    public void close() {
        try {
            FileSystemUtils.deleteRecursively(directory);
        } catch (IOException ex) {
            logger.warn("Could not remove the temporary folder " + directory, ex);
        }
    }

    /** Creates a file. */
    @FunctionalInterface
    public interface Creator {
        void create(Path file) throws IOException;
    }
}
