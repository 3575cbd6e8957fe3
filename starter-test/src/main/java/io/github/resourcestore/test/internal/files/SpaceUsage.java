package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts the bytes that the files take. It walks them when first asked, and follows their changes from then on. */
public final class SpaceUsage {

    /**
     * A real back end is walked again once the changes number one in this many of its files. That keeps the amortised
     * cost of a change constant.
     */
    private static final int SHARE = 8;

    private final StorageBackend files;
    private final boolean othersMayWrite;
    /** Each file's size; null until the first walk. The map and the two counts below are guarded by {@code this}. */
    private volatile @Nullable NavigableMap<String, Long> sizes;

    private long total;
    private long changesSinceWalk;

    public SpaceUsage(StorageBackend files, boolean othersMayWrite) {
        this.files = files;
        this.othersMayWrite = othersMayWrite;
    }

    synchronized long total() throws IOException {
        return sizes == null ? walk() : total;
    }

    /**
     * Returns the total, and now and then walks a real back end again to notice changes that bypassed the store.
     *
     * @param sure whether to walk a real back end again in any case
     */
    synchronized long recount(boolean sure) throws IOException {
        NavigableMap<String, Long> known = sizes;
        return known != null && othersMayWrite && (sure || (changesSinceWalk + 1) * SHARE >= known.size())
                ? walk()
                : total();
    }

    /** Drops the sizes, so that the next look-up walks the files again. */
    public synchronized void forget() {
        sizes = null;
    }

    private long walk() throws IOException {
        NavigableMap<String, Long> found = new TreeMap<>();
        // Published first, so that a change during the walk waits for it and is then counted.
        sizes = found;
        BackendReader.below(files, StorePath.ROOT).forEach(file -> found.put(file.path(), file.size()));
        total = found.values().stream().mapToLong(Long::longValue).sum();
        changesSinceWalk = 0;
        return total;
    }

    public void changed(StorePath path, boolean directory) throws IOException {
        if (sizes != null) {
            update(path, directory);
        }
    }

    private synchronized void update(StorePath path, boolean directory) throws IOException {
        NavigableMap<String, Long> known = sizes;
        if (known == null) {
            return;
        }
        changesSinceWalk++;
        if (directory) {
            // '0' is the character after '/', so the range holds exactly the paths below the directory.
            Map<String, Long> below = path.isRoot() ? known : known.subMap(path.prefix(), path + "0");
            total -= below.values().stream().mapToLong(Long::longValue).sum();
            below.clear();
            return;
        }
        total -= Objects.requireNonNullElse(known.remove(path.toString()), 0L);
        files.stat(path).ifPresent(file -> {
            known.put(file.path(), file.size());
            total += file.size();
        });
    }
}
