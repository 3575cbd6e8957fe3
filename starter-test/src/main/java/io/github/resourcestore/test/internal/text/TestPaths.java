package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Reads the paths and patterns that a test gives. */
public final class TestPaths {

    private TestPaths() {}

    /** Normalises a path to the form that the log has. */
    public static StorePath parse(String path) {
        try {
            return StorePath.of(path);
        } catch (InvalidPathException ex) {
            throw invalid(path, ex);
        }
    }

    public static PathPattern parsePattern(String pattern) {
        try {
            return PathPattern.of(StorePath.ROOT, pattern);
        } catch (InvalidPathException ex) {
            throw invalid(pattern, ex);
        }
    }

    private static InvalidResourcePathException invalid(String path, InvalidPathException ex) {
        return new InvalidResourcePathException("Cannot use " + Visible.path(path) + " in a test: " + ex.getReason());
    }

    public static boolean hasWildcard(String pattern) {
        return pattern.contains("*") || pattern.contains("?");
    }

    /** Returns the directories above a normalised path, from the root ({@code ""}) down. */
    public static List<String> directoriesAbove(String path) {
        List<String> directories = new ArrayList<>(List.of(""));
        for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            directories.add(path.substring(0, slash));
        }
        return directories;
    }

    /** Returns a hint for a path that was probably not meant literally: a {@code store:} location or a pattern. */
    public static Optional<String> misreading(String path) {
        if (path.startsWith("store:")) {
            return Optional.of("\nA path here is relative to the store. Leave out \"store:\".");
        }
        return hasWildcard(path) ? Optional.of("\nA path here is literal, not a pattern.") : Optional.empty();
    }

    /**
     * Returns the path, or throws if it is a {@code store:} location. A file that is set up under such a name would
     * never be found, and a test of its absence would pass.
     */
    public static String forSetUp(String path) {
        if (Objects.requireNonNull(path, "path must not be null").startsWith("store:")) {
            throw new InvalidResourcePathException("Cannot set up " + Visible.path(path)
                    + ". A path here is relative to the store; leave out \"store:\"");
        }
        return path;
    }
}
