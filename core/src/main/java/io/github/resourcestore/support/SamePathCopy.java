package io.github.resourcestore.support;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.stream.Stream;

/** Handles a copy or move whose source is its target, so that no back end copies the file and then deletes it. */
final class SamePathCopy {
    private SamePathCopy() {}

    /**
     * Checks the conditions, and sets the metadata that the mode gives. It does so by appending nothing to the version
     * that it saw, which can neither lose a concurrent write nor create a file.
     */
    static void run(StorageBackend backend, StorePath file, WriteMode mode) throws IOException {
        ResourceInfo seen = backend.stat(file).orElseThrow(() -> new NoSuchFileException(file.toString()));
        mode.check(file, seen);
        if (mode.metadata().isEmpty()) {
            return;
        }
        WriteOption[] options = Stream.concat(
                        mode.options().stream(), Stream.of(APPEND, WriteOption.ifVersion(seen.version())))
                .toArray(WriteOption[]::new);
        try {
            backend.write(file, new byte[0], WriteMode.of(options));
        } catch (FileAlreadyExistsException ex) {
            throw new FileAlreadyExistsException(file.toString(), null, "the file changed before its metadata was set");
        }
    }
}
