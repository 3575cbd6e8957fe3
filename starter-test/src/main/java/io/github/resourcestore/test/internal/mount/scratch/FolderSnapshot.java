package io.github.resourcestore.test.internal.mount.scratch;

import io.github.resourcestore.test.internal.files.FileChange;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that a scratch folder held at one moment, by paths from its root. It never changes, so sessions share it. */
final class FolderSnapshot {

    static final Path ROOT = FileSystems.getDefault().getPath("");
    static final FolderSnapshot EMPTY = new FolderSnapshot(Map.of(ROOT, SavedEntry.Directory.NEW));

    private final Map<Path, SavedEntry> entries;

    /** The entries of each directory, built at the first use. Guarded by {@code this}. */
    private @Nullable Map<Path, List<Path>> children;

    FolderSnapshot(Map<Path, SavedEntry> entries) {
        this.entries = entries;
    }

    @Nullable
    SavedEntry get(Path path) {
        SavedEntry entry = entries.get(path);
        return entry == null ? null : entry.resolved();
    }

    synchronized List<Path> childrenOf(Path directory) {
        if (children == null) {
            children = entries.keySet().stream()
                    .filter(path -> !path.equals(ROOT))
                    .collect(Collectors.groupingBy(FolderSnapshot::parentOf));
        }
        return children.getOrDefault(directory, List.of());
    }

    private static Path parentOf(Path path) {
        return Objects.requireNonNullElse(path.getParent(), ROOT);
    }

    /**
     * Returns a snapshot without the regular files. What remains is what a store in memory cannot keep: folders, links
     * and held files.
     */
    FolderSnapshot withoutRegularFiles() {
        Map<Path, SavedEntry> kept = new HashMap<>(entries);
        kept.values().removeIf(entry -> entry.resolved() instanceof SavedEntry.RegularFile);
        return new FolderSnapshot(kept);
    }

    /** Returns a snapshot with the changes applied in order, and any missing parent folders added. */
    FolderSnapshot with(List<FolderChange> changes) {
        Map<Path, SavedEntry> changed = new HashMap<>(entries);
        for (FolderChange change : changes) {
            Path top = change.top();
            SavedEntry entry = change.entries().get(top);
            boolean keepsChildren = entry instanceof SavedEntry.Directory && !change.withAllBelow();
            if (changed.remove(top) instanceof SavedEntry.Directory && !keepsChildren) {
                changed.keySet().removeIf(path -> top.equals(ROOT) || path.startsWith(top));
            }
            for (Path above = top; entry != null && !above.equals(ROOT); ) {
                above = parentOf(above);
                changed.putIfAbsent(above, SavedEntry.Directory.NEW);
            }
            changed.putAll(change.entries());
        }
        return new FolderSnapshot(changed);
    }

    /**
     * Returns the changes that lead from an earlier snapshot of the same folder to this one. A folder comes before its
     * entries.
     */
    List<FileChange> changesSince(FolderSnapshot earlier) {
        Set<Path> paths = new TreeSet<>(entries.keySet());
        paths.addAll(earlier.entries.keySet());
        List<FileChange> changes = new ArrayList<>();
        for (Path path : paths) {
            SavedEntry entry = get(path);
            if (!Objects.equals(entry, earlier.get(path))) {
                changes.add(new FolderChange(path, false, entry == null ? Map.of() : Map.of(path, entry)));
            }
        }
        return changes;
    }
}
