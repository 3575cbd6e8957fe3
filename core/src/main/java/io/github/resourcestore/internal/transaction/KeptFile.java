package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file as it was before a transaction wrote over it. */
record KeptFile(String version, Map<String, String> metadata, KeptContents.Content content) {
    private static final int ATTEMPTS = 3;

    /**
     * Keeps a copy of the file, and retries if another writer changes it meanwhile. Returns null if the file is gone.
     */
    static @Nullable KeptFile of(StoredPath file, ResourceInfo seen, KeptContents contents) throws IOException {
        ResourceInfo expected = seen;
        for (int attempt = 1; expected != null; attempt++) {
            KeptFile kept;
            try {
                kept = copy(file, expected.version(), contents);
            } catch (NoSuchFileException ex) {
                return null;
            }
            try {
                expected = file.look();
            } catch (IOException | RuntimeException ex) {
                kept.content.release();
                throw ex;
            }
            if (expected != null && (expected.version().equals(kept.version) || attempt == ATTEMPTS)) {
                return kept;
            }
            kept.content.release();
        }
        return null;
    }

    private static KeptFile copy(StoredPath file, String version, KeptContents contents) throws IOException {
        StorageBackend backend = file.backend();
        Map<String, String> metadata = backend.supportsMetadata() ? backend.metadata(file.path()) : Map.of();
        KeptContents.Content content = null;
        try (InputStream in = backend.read(file.path(), 0, Long.MAX_VALUE).stream()) {
            content = contents.keep(in);
            return new KeptFile(version, metadata, content);
        } catch (IOException | RuntimeException ex) {
            if (content != null) {
                content.release();
            }
            throw ex;
        }
    }

    /**
     * Restores this content if the file still has the version {@code written}.
     *
     * @return the restored file's version, or empty if another writer has changed the file
     */
    Optional<String> restore(StoredPath file, String written) throws IOException {
        try {
            return Optional.of(write(file, WriteMode.of(WriteOption.ifVersion(written))));
        } catch (FileAlreadyExistsException ex) {
            return Optional.empty();
        } catch (IOException ex) {
            // Some volumes and servers refuse conditional writes, so fall back on a check and a plain write.
            return file.hasVersion(written) ? Optional.of(write(file, WriteMode.REPLACE)) : Optional.empty();
        }
    }

    private String write(StoredPath file, WriteMode mode) throws IOException {
        try (PendingWrite write = file.backend().begin(file.path(), mode.keeping(metadata))) {
            content.writeTo(write);
            return write.commit().version();
        }
    }
}
