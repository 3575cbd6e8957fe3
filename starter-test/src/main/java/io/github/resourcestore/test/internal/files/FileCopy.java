package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.Optional;

/** A file's content and metadata at one moment, to be put back or repeated later. */
record FileCopy(ByteBuffer content, Map<String, String> metadata) {
    static Optional<FileCopy> of(StorageBackend files, StorePath path) throws IOException {
        if (files.stat(path).isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new FileCopy(
                    ByteBuffer.wrap(BackendReader.bytes(files, path)),
                    files.supportsMetadata() ? files.metadata(path) : Map.of()));
        } catch (NoSuchFileException ex) {
            // Another thread has just deleted it.
            return Optional.empty();
        }
    }

    void writeTo(StorageBackend files, StorePath path) throws IOException {
        byte[] bytes = new byte[content.capacity()];
        content.get(0, bytes);
        files.write(path, bytes, WriteMode.REPLACE.keeping(metadata));
    }
}
