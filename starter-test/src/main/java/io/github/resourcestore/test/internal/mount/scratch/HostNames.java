package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.internal.WindowsNames;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How the volume of the scratch folders treats file names. A store is case-sensitive and accepts nearly any character.
 * Where the volume differs, a name in another case counts as missing, and a name that the volume cannot hold is
 * refused, so that no test passes on one system only.
 */
public final class HostNames {
    private static final FileSystemTraits TRAITS = FileSystemTraits.of(FileSystems.getDefault());

    private final boolean ignoresCase;

    HostNames(Path area) throws IOException {
        Path probe = area.resolve("case");
        DirectFiles.PROVIDER.createDirectory(probe);
        ignoresCase = DirectFiles.look(area.resolve("CASE")) != null;
        DirectFiles.PROVIDER.delete(probe);
    }

    /** Returns whether the volume holds every name exactly as it is given, as on Linux. */
    public boolean areExact() {
        return !ignoresCase && !TRAITS.windows();
    }

    /**
     * Returns why a path below a folder is unusable at the moment, or empty if it is usable. Either Windows forbids one
     * of its names, or an entry has that name in another case.
     *
     * @param names the path's segments
     */
    public Optional<String> whyUnusable(Path folder, List<String> names) throws IOException {
        if (areExact()) {
            return Optional.empty();
        }
        String prefix = "a mounted store keeps its files in this machine's temporary folder, where ";
        try {
            if (TRAITS.windows()) {
                names.forEach(WindowsNames::requireStorable);
            }
        } catch (InvalidPathException ex) {
            return Optional.of(prefix + ex.getReason());
        }
        List<String> stored = storedSpelling(folder, names);
        int place = Arrays.mismatch(names.toArray(), stored.toArray());
        return place < 0
                ? Optional.empty()
                : Optional.of(prefix + Visible.path(names.get(place)) + " and " + Visible.path(stored.get(place))
                        + " cannot both exist");
    }

    /** Returns a path's names as the entries below a folder spell them, ignoring case. Missing names stay as given. */
    public List<String> storedSpelling(Path folder, List<String> names) throws IOException {
        List<String> stored = new ArrayList<>(names);
        Path directory = folder;
        try {
            for (int i = 0; i < names.size() && DirectFiles.isDirectory(directory); i++) {
                stored.set(i, storedName(directory, names.get(i)));
                directory = directory.resolve(stored.get(i));
            }
        } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException ex) {
            // The caller's operation will run into the same error, and report it.
        }
        return stored;
    }

    private String storedName(Path directory, String name) throws IOException {
        BasicFileAttributes found = DirectFiles.look(directory.resolve(name), NOFOLLOW_LINKS);
        if ((found != null) != ignoresCase) {
            return name;
        }
        if (found != null && !found.isSymbolicLink() && !TRAITS.linux()) {
            return TRAITS.realName(directory.resolve(name), name, false);
        }
        List<String> listed = DirectFiles.entries(directory).stream()
                .map(entry -> String.valueOf(entry.getFileName()))
                .toList();
        return listed.contains(name)
                ? name
                : listed.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }
}
