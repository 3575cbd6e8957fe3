package io.github.resourcestore.test.internal.compare;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder on disk that holds what a directory of the store should hold. */
public final class ExpectedFolder {

    public static final String UPDATE_PROPERTY = "resource-store.test.update-expected";

    private static final int DIFFS_SHOWN = 3;
    private static final String REMEDY =
            "\nTo rewrite the folder from the store, run with -D" + UPDATE_PROPERTY + "=true.";

    private final Path folder;
    private final ResourceStore actual;

    public ExpectedFolder(Path folder, ResourceStore actual) {
        this.folder = folder;
        this.actual = actual;
    }

    public void compare(String directory) {
        if (!Files.isDirectory(folder)) {
            throw new AssertionError("The expected folder " + folder.toAbsolutePath() + " does not exist." + REMEDY);
        }
        ResourceStore expected = new DefaultResourceStore(new DiskBackend(folder));
        Set<String> wanted = paths(expected);
        try {
            compare(directory, expected, wanted);
        } catch (ResourceNotFoundException ex) {
            throw new AssertionError(
                    "Expected directory " + Visible.path(directory) + " to match " + folder
                            + ", but a file was deleted during the comparison. " + ex.getMessage(),
                    ex);
        }
    }

    private void compare(String directory, ResourceStore expected, Set<String> wanted) {
        Set<String> present = paths(actual);
        List<String> missing =
                wanted.stream().filter(path -> !present.contains(path)).toList();
        List<String> extra =
                present.stream().filter(path -> !wanted.contains(path)).toList();
        List<String> changed = wanted.stream()
                .filter(path ->
                        present.contains(path) && !Arrays.equals(expected.readBytes(path), actual.readBytes(path)))
                .toList();
        if (!missing.isEmpty() || !extra.isEmpty() || !changed.isEmpty()) {
            String diffs = changed.stream()
                    .limit(DIFFS_SHOWN)
                    .map(path -> "\nIn " + Visible.path(path) + ": "
                            + ContentDiff.of(expected.readBytes(path), actual.readBytes(path)))
                    .collect(Collectors.joining());
            throw new AssertionError("Expected directory " + Visible.path(directory) + " to match " + folder + "."
                    + Visible.paths("Missing:", missing) + Visible.paths("Extra:", extra)
                    + Visible.paths("Changed:", changed) + diffs + REMEDY);
        }
    }

    /** Rewrites the folder to match the store, deleting the files that the store lacks. Refuses if that is unsafe. */
    public void update(Map<String, String> environment) {
        if (environment.containsKey("CI")) {
            throw refusal(
                    "the environment variable CI is set, and a build server must check expectations, not change them");
        }
        Set<String> present = paths(actual);
        if (present.isEmpty()) {
            throw refusal("the store has no files there");
        }
        try {
            Path real = Files.createDirectories(folder).toRealPath();
            requireSafe(real);
            // The disk back end keeps every path inside the folder, and replaces files without writing through them.
            ResourceStore expected = new DefaultResourceStore(new DiskBackend(real, false));
            paths(expected).stream().filter(path -> !present.contains(path)).forEach(expected::delete);
            for (String path : present) {
                byte[] content = actual.readBytes(path);
                if (!expected.exists(path) || !Arrays.equals(content, expected.readBytes(path))) {
                    expected.writeBytes(path, content);
                }
            }
            // The disk back end's lock file has no place in version control.
            try (DirectoryStream<Path> reserved = Files.newDirectoryStream(real, StorePath.RESERVED_PREFIX + "*")) {
                for (Path file : reserved) {
                    Files.delete(file);
                }
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not rewrite " + folder, ex);
        }
    }

    /** Refuses a folder that may be a project or lead out of itself, since an update deletes what the store lacks. */
    private void requireSafe(Path real) throws IOException {
        if (Path.of("").toRealPath().startsWith(real)) {
            throw refusal("it holds the working directory");
        }
        try (Stream<Path> tree = Files.walk(real)) {
            Optional<Path> hazard = tree.filter(entry -> entry.endsWith(".git") || Files.isSymbolicLink(entry))
                    .findFirst();
            if (hazard.isPresent()) {
                throw refusal("it holds the " + (hazard.get().endsWith(".git") ? "Git repository " : "symbolic link ")
                        + hazard.get());
            }
        }
    }

    private AssertionError refusal(String reason) {
        return new AssertionError(
                "Refused to rewrite " + folder.toAbsolutePath() + " for -D" + UPDATE_PROPERTY + ": " + reason + ".");
    }

    private static Set<String> paths(ResourceStore store) {
        return store.find("**").map(ResourceInfo::path).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
