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
 * The folder that a mount stands in front of.
 *
 * @param name absolute and tidy
 * @param alias the same without the links above it. The folder itself is never looked at.
 * @param exempt what stays real below it
 */
public record MountPoint(String name, String alias, List<String> exempt) {

    /** Checks a folder that a test has named. */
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

    boolean isBelow(String tidy) {
        return PathStrings.isWithin(name, tidy) || PathStrings.isWithin(alias, tidy);
    }

    boolean overlaps(MountPoint other) {
        return isBelow(other.name) || other.isBelow(name);
    }

    /** Spells a path with the name, if it has the alias. */
    String byName(String tidy) {
        return !alias.equals(name) && PathStrings.isWithin(tidy, alias)
                ? name.concat(tidy.substring(alias.length()))
                : tidy;
    }

    /** The path with the name, if it has that or the alias in another case. */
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
