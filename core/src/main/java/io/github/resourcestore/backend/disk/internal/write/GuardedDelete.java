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
 * Deletes the source of a move. Another program may put a new file under that name at any moment, and a plain delete
 * could destroy that file.
 */
final class GuardedDelete {
    private GuardedDelete() {}

    /**
     * Deletes a file if it is still the expected one, and returns whether it was. The file is renamed to a private name
     * for the deciding check, so that nobody can swap it between the check and the delete.
     */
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
