package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import java.nio.file.InvalidPathException;

/** Reads the paths and patterns that a test gives. */
public final class TestPaths {

    private TestPaths() {}

    /** The path as the log has it. */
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
}
