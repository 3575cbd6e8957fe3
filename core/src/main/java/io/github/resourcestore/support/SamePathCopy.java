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

/** A copy or move whose source is its target. No back end gets the chance to copy the file and then delete it. */
final class SamePathCopy {
    private SamePathCopy() {}

    /**
     * Metadata is set by an empty append to the version that was seen, which can neither lose a write nor create a
     * file.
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
