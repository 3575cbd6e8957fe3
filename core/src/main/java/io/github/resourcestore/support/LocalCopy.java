package io.github.resourcestore.support;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.StringUtils;

/** A real temporary file, in a private directory that is removed with all that a library put beside it. */
final class LocalCopy implements AutoCloseable {

    private static final Log logger = LogFactory.getLog(LocalCopy.class);

    private final Path directory;

    LocalCopy() throws IOException {
        directory = Files.createTempDirectory("resource-store-");
    }

    /** Libraries look at extensions, so the name is kept as far as any file system and locale can hold it. */
    Path fileFor(StorePath path) {
        String name = String.valueOf(StringUtils.getFilename(path.toString()));
        return directory.resolve(name.replaceAll("[^A-Za-z0-9._ -]|[. ]$", "_"));
    }

    @Override
    public void close() {
        try {
            FileSystemUtils.deleteRecursively(directory);
        } catch (IOException ex) {
            logger.warn("Could not remove the temporary copy in " + directory, ex);
        }
    }
}
