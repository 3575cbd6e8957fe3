package io.github.resourcestore.test.internal.report;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.PathInterpretations;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.List;

/** The files that a test asks for by a pattern, and the explanation if they are not as expected. */
public final class FilePattern {

    private final TestStoreBackend store;
    private final String given;

    public FilePattern(TestStoreBackend store, String pattern) {
        this.store = store;
        TestPaths.parsePattern(pattern);
        this.given = pattern;
    }

    /** Returns a hint for a literal path that was not found but matches files as a pattern; otherwise {@code ""}. */
    public static String hintForLiteral(TestStoreBackend store, String path) {
        int matches = TestPaths.hasWildcard(path) ? find(store, path).size() : 0;
        return matches == 0
                ? ""
                : "\nAs a pattern, " + Visible.path(path) + " matches " + Visible.count(matches, "file")
                        + ". Use singleFile(pattern), files(pattern) or store.pathsOf(pattern).";
    }

    private static List<String> find(TestStoreBackend store, String pattern) {
        return store.direct().find(pattern).map(ResourceInfo::path).toList();
    }

    /**
     * Returns the matching paths, in the order of a listing.
     *
     * @throws AssertionError if none match only because of the way the pattern is written, so that no assertion passes
     *     by mistake
     */
    public List<String> paths() {
        List<String> paths = find(store, given);
        if (paths.isEmpty()) {
            PathInterpretations others = PathInterpretations.of(given);
            TestStoreBackend meant = store.orNamed(others.store());
            for (String other : others.patterns()) {
                requireNone(meant, other);
            }
            if (!TestPaths.hasWildcard(given)) {
                requireNone(store, TestPaths.parse(given).prefix() + "**");
            }
        }
        return paths;
    }

    private void requireNone(TestStoreBackend in, String other) {
        List<String> found = find(in, other);
        if (!found.isEmpty()) {
            throw new AssertionError("No file matches " + this + ", which was probably meant as " + Visible.path(other)
                    + (in.equals(store) ? "" : " in " + in.title())
                    + ". A pattern here is relative to the store, and knows only *, ** and ?."
                    + Visible.paths("Found that way:", found));
        }
    }

    /** Returns the path of the one file that matches, and fails if there is not exactly one. */
    public String single() {
        List<String> paths = paths();
        if (paths.size() == 1) {
            return paths.get(0);
        }
        String finding = paths.isEmpty()
                ? "none does." + clues()
                : Visible.count(paths.size(), "file") + " do." + Visible.paths("Found:", paths);
        throw new AssertionError("Expected exactly one file to match " + this + ", but " + finding + store.timeline());
    }

    private String clues() {
        StringBuilder clues = new StringBuilder();
        store.others().stream()
                .filter(other -> !find(other, given).isEmpty())
                .forEach(other ->
                        clues.append("\nIt matches in ").append(other.title()).append('.'));
        PathPattern paths = TestPaths.parsePattern(given);
        for (OpenStream open : store.session().log().openStreams()) {
            if (open.operation().type() == OperationType.WRITE
                    && paths.matches(open.operation().path())) {
                clues.append("\nA write to ")
                        .append(Visible.path(open.operation().path()))
                        .append(" was never closed, so nothing is committed. It was opened at ")
                        .append(Callers.line(open.opening()))
                        .append('.');
            }
        }
        return clues + StoredFile.nearestFiles(store, given);
    }

    @Override
    public String toString() {
        return Visible.path(given);
    }
}
