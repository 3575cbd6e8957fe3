package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.text.NearestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** Finds the file that a path was meant to name. */
final class Twins {

    private Twins() {}

    /** A sentence on the file whose path differs only in case or Unicode form, if there is one. */
    static Optional<String> describe(StorageBackend files, StorePath wanted) {
        StorePath found = StorePath.ROOT;
        List<String> names = wanted.names();
        try {
            for (int i = 0; i < names.size(); i++) {
                String name = NearestPaths.fold(names.get(i));
                boolean directory = i < names.size() - 1;
                StorePath parent = found;
                Optional<ResourceInfo> match = StoredFiles.stream(files.list(parent))
                        .filter(entry -> entry.isDirectory() == directory
                                && NearestPaths.fold(parent.relativize(entry.path()))
                                        .equals(name))
                        .findFirst();
                if (match.isEmpty()) {
                    return Optional.empty();
                }
                found = StorePath.of(match.get().path());
            }
        } catch (IOException | UncheckedIOException ex) {
            return Optional.empty();
        }
        if (found.equals(wanted)) {
            return Optional.empty();
        }
        String difference = found.toString().equalsIgnoreCase(wanted.toString()) ? "case" : "Unicode form";
        return Optional.of(Visible.path(found.toString()) + " exists, and differs only in " + difference);
    }
}
