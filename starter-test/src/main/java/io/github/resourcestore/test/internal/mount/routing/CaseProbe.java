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

    /** Whether two absolute paths, of which one is a mount point's in another case, are or would be one. */
    static boolean isIgnored(String path, String other) {
        if (PathStrings.WINDOWS) {
            return true;
        }
        int differsAt = 0;
        while (differsAt < Math.min(path.length(), other.length())
                && path.charAt(differsAt) == other.charAt(differsAt)) {
            differsAt++;
        }
        // The alias has another length, and differs early on. Its volume is the one to ask all the same.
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
