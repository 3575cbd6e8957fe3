package io.github.resourcestore;

import java.io.IOException;
import java.nio.file.Path;

/** Creates a real temporary file, which is then stored. */
@FunctionalInterface
public interface LocalFileHandler {

    /** Creates the file, which does not exist yet. It must be complete when this method returns. */
    void handle(Path file) throws IOException;
}
