package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.ProcessTag;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * Deletes the source of a move. Another program may drop a new file under that name at any moment, so it is never
 * simply deleted.
 */
final class GuardedDelete {
    private GuardedDelete() {}

    /** Deletes a name if it still has the expected file. The check that counts is made under a name of our own. */
    static boolean deleteIf(Path file, Predicate<BasicFileAttributes> expected) throws IOException {
        BasicFileAttributes found = DirectoryEntries.attributesIfExists(file);
        if (found == null || !expected.test(found)) {
            return false;
        }
        Path aside = file.resolveSibling(StorePath.RESERVED_PREFIX + "moved-" + ProcessTag.unique());
        try {
            DirectoryEntries.rename(file, aside);
        } catch (NoSuchFileException ex) {
            return false;
        }
        boolean isExpected = expected.test(DirectoryEntries.attributes(aside));
        try {
            if (isExpected || DirectoryEntries.link(aside, file)) {
                Files.delete(aside);
            } else {
                Files.move(aside, file);
            }
        } catch (FileAlreadyExistsException ex) {
            Path kept = Files.move(aside, file.resolveSibling("kept-" + UUID.randomUUID()));
            String reason = "another program put two more files under the source's name during the move";
            throw new IOException(reason + ". The first is now " + kept, ex);
        }
        return isExpected;
    }
}
