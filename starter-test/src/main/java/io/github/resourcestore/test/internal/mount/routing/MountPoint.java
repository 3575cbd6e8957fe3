package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.io.File;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The folder that a mount stands in for.
 *
 * @param name the folder's tidy path
 * @param alias the same path with the links above the folder resolved. The real folder itself is never looked at.
 * @param exempt the folders below it that stay real
 */
public record MountPoint(String name, String alias, List<String> exempt) {

    /**
     * Returns the mount point for a folder that a test has named.
     *
     * @throws IllegalArgumentException if the folder is a root, or is not on the default file system
     */
    public static MountPoint of(Path folder) {
        Assert.isTrue(
                folder.getFileSystem().equals(FileSystems.getDefault()),
                "Only a path of the default file system can be mounted");
        File file = new File(PathStrings.of(folder));

        Assert.isTrue(
                file.getParent() != null,
                "The root of the file system cannot be mounted. Mount the folder that the code uses");
        String alias = ExemptFolders.withoutLinksAbove(file.getPath());
        List<String> exempt = new ArrayList<>(ExemptFolders.below(file.getPath()));
        if (!alias.equals(file.getPath())) {
            int length = alias.length();
            ExemptFolders.below(alias).forEach(below -> exempt.add(file.getPath() + below.substring(length)));
        }
        return new MountPoint(file.getPath(), alias, List.copyOf(exempt));
    }

    boolean covers(String tidy) {
        return PathStrings.isWithin(tidy, name) && !PathStrings.isWithinAny(tidy, exempt);
    }

    /** Returns whether this mount point lies at or below the path. */
    boolean isBelow(String tidy) {
        return PathStrings.isWithin(name, tidy) || PathStrings.isWithin(alias, tidy);
    }

    boolean overlaps(MountPoint other) {
        return isBelow(other.name) || other.isBelow(name);
    }

    /** Replaces the alias at the start of a path with the name. Any other path is returned as it is. */
    String byName(String tidy) {
        return !alias.equals(name) && PathStrings.isWithin(tidy, alias)
                ? name.concat(tidy.substring(alias.length()))
                : tidy;
    }

    /**
     * Respells a path that starts with the name or the alias, ignoring case, so that it starts with the name. Returns
     * null if it starts with neither, or already starts with the exact name.
     */
    @Nullable
    String inOwnCase(String tidy) {
        String spelling =
                PathStrings.isWithin(tidy, name, true) ? name : PathStrings.isWithin(tidy, alias, true) ? alias : null;
        return spelling == null || tidy.startsWith(name) ? null : name.concat(tidy.substring(spelling.length()));
    }

    @Override
    public String toString() {
        return name;
    }
}
