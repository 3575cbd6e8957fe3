package io.github.resourcestore.test.internal.mount.scratch;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import io.github.resourcestore.test.internal.files.FileChange;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;

/**
 * A change to the files in a scratch folder.
 *
 * @param top the changed path, relative to the folder's root
 * @param withAllBelow whether the change also replaces everything below that path
 * @param entries what is there now, by paths from the root; empty after a deletion
 */
record FolderChange(Path top, boolean withAllBelow, Map<Path, SavedEntry> entries) implements FileChange {

    /**
     * Applies the change through a back end. Only files are written, since a store in memory has no links or empty
     * folders.
     */
    @Override
    public void applyTo(StorageBackend files) throws IOException {
        StorePath path = ScratchFolder.pathOf(top);
        if (withAllBelow) {
            files.deleteAll(path);
        }
        if (!path.isRoot() && !entries.containsKey(top)) {
            files.delete(path);
        }
        for (Map.Entry<Path, SavedEntry> entry : entries.entrySet()) {
            StorePath target = ScratchFolder.pathOf(entry.getKey());
            SavedEntry saved = entry.getValue().resolved();
            if (saved instanceof SavedEntry.RegularFile file) {
                ByteBuffer metadata = file.attributes().extended().get(MetadataAttribute.NAME);
                write(
                        files,
                        target,
                        file.content().source(),
                        metadata == null
                                ? null
                                : ByteBuffer.allocate(metadata.remaining())
                                        .put(metadata.duplicate())
                                        .array());
            } else if (saved instanceof SavedEntry.Held held) {
                write(
                        files,
                        target,
                        () -> DirectFiles.PROVIDER.newInputStream(held.file().link()),
                        null);
            }
        }
    }

    private static void write(
            StorageBackend files, StorePath path, InputStreamSource content, byte @Nullable [] metadata)
            throws IOException {
        try (InputStream in = content.getInputStream()) {
            files.write(path, in.readAllBytes(), WriteMode.REPLACE.keeping(MetadataAttribute.parse(metadata)));
        }
    }
}
