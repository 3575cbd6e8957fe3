package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.text.NearestPaths;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the file whose path differs from another only in case or Unicode form: its <em>twin</em>. It lists each
 * directory once, and follows the changes from then on.
 */
public final class SimilarNameIndex {

    private final StorageBackend files;

    /**
     * For each directory that was listed, all names that it has had since, by their folded form. Names are never
     * removed, so a hit is checked against the files. Null until the first listing. The maps are guarded by
     * {@code this}.
     */
    private volatile @Nullable Map<String, Map<String, Set<String>>> listed;

    public SimilarNameIndex(StorageBackend files) {
        this.files = files;
    }

    /** Returns a sentence for a message that names the path's twin, if it has one. */
    public synchronized Optional<String> describe(StorePath wanted) {
        List<StorePath> candidates = List.of(StorePath.ROOT);
        try {
            for (String name : wanted.names()) {
                List<StorePath> next = new ArrayList<>();
                for (StorePath directory : candidates) {
                    namesIn(directory)
                            .getOrDefault(NearestPaths.fold(name), Set.of())
                            .forEach(twin -> next.add(directory.child(twin)));
                }
                candidates = next;
            }
            for (StorePath found : candidates) {
                if (!found.equals(wanted) && files.stat(found).isPresent()) {
                    String difference = found.toString().equalsIgnoreCase(wanted.toString()) ? "case" : "Unicode form";
                    return Optional.of(Visible.path(found.toString()) + " exists, and differs only in " + difference);
                }
            }
        } catch (IOException | UncheckedIOException ex) {
            // A hint is optional, and its failure must not hide the real error.
        }
        return Optional.empty();
    }

    /** Returns the existing file or directory whose name differs only in case from one of the names in a path. */
    synchronized Optional<StorePath> twinIn(StorePath path) throws IOException {
        StorePath directory = StorePath.ROOT;
        for (String name : path.names()) {
            for (String other : namesIn(directory).getOrDefault(NearestPaths.fold(name), Set.of())) {
                StorePath twin = directory.child(other);
                if (!other.equals(name)
                        && other.equalsIgnoreCase(name)
                        && (files.stat(twin).isPresent() || files.list(twin).hasNext())) {
                    return Optional.of(twin);
                }
            }
            directory = directory.child(name);
        }
        return Optional.empty();
    }

    private Map<String, Set<String>> namesIn(StorePath directory) throws IOException {
        Map<String, Map<String, Set<String>>> directories = Objects.requireNonNullElseGet(listed, HashMap::new);
        listed = directories;
        Map<String, Set<String>> known = directories.get(directory.toString());
        if (known != null) {
            return known;
        }
        Map<String, Set<String>> names = new HashMap<>();
        files.list(directory).forEachRemaining(entry -> add(names, directory.relativize(entry.path())));
        directories.put(directory.toString(), names);
        return names;
    }

    /** Drops the index, so that the next look-up lists the directories again. */
    public synchronized void forget() {
        listed = null;
    }

    private static void add(Map<String, Set<String>> names, String name) {
        names.computeIfAbsent(NearestPaths.fold(name), folded -> new TreeSet<>())
                .add(name);
    }

    public void changed(StorePath path) {
        Map<String, Map<String, Set<String>>> directories = listed;
        if (directories == null) {
            return;
        }
        List<String> above = TestPaths.directoriesAbove(path.toString());
        List<String> names = path.names();
        synchronized (this) {
            for (int i = 0; i < names.size(); i++) {
                if (directories.containsKey(above.get(i))) {
                    add(Objects.requireNonNull(directories.get(above.get(i))), names.get(i));
                }
            }
        }
    }
}
