package io.github.resourcestore.test.internal.mount.routing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Finds out whether a real volume ignores case, as those of macOS and Windows do, without changing it. */
final class CaseProbe {
    private CaseProbe() {}

    /**
     * Returns whether two absolute paths that differ in case name the same file, or would if it existed. The probe
     * takes an entry of the nearest possible folder above, and looks it up with its case swapped.
     *
     * @param path the path as the caller spelt it
     * @param other the same path with the mount point's own spelling
     */
    static boolean isIgnored(String path, String other) {
        if (PathStrings.WINDOWS) {
            return true;
        }
        int differsAt = 0;
        while (differsAt < Math.min(path.length(), other.length())
                && path.charAt(differsAt) == other.charAt(differsAt)) {
            differsAt++;
        }
        // If the lengths differ, the path uses the mount point's alias and differs early on. Probe the mount point's
        // volume all the same.
        String onVolume = path.length() == other.length() ? path.substring(0, differsAt + 1) : other;
        for (File folder = new File(onVolume).getParentFile(); folder != null; folder = folder.getParentFile()) {
            List<String> names = List.of(Objects.requireNonNullElse(folder.list(), new String[0]));
            for (String name : names) {
                String swapped = name.equals(name.toUpperCase(Locale.ROOT))
                        ? name.toLowerCase(Locale.ROOT)
                        : name.toUpperCase(Locale.ROOT);
                if (!swapped.equals(name) && name.chars().allMatch(c -> c < 128)) {
                    return !names.contains(swapped)
                            && DirectFiles.look(new File(folder, swapped).toPath(), NOFOLLOW_LINKS) != null;
                }
            }
        }
        return false;
    }
}
