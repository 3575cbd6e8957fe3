package io.github.resourcestore.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.OrderCheck;
import io.github.resourcestore.test.internal.log.WriteCheck;
import io.github.resourcestore.test.internal.report.FilePattern;
import io.github.resourcestore.test.internal.report.StoredFile;
import io.github.resourcestore.test.internal.text.Failures;
import io.github.resourcestore.test.internal.text.PathInterpretations;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractAssert;
import org.assertj.core.api.ListAssert;
import org.springframework.util.Assert;

/** Assertions on a capturing store, reached with AssertJ's {@code assertThat(store)}. */
public final class ResourceStoreAssert extends AbstractAssert<ResourceStoreAssert, CapturingResourceStore> {

    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);

    private final TestStoreBackend store;
    private final Verifier verifier;

    ResourceStoreAssert(CapturingResourceStore actual, Verifier verifier) {
        super(actual, ResourceStoreAssert.class);
        this.store = actual.backend();
        this.verifier = verifier;
    }

    /** Asserts at once that a file exists, and goes on with assertions on it. */
    public StoredFileAssert file(String path) {
        StoredFile file = new StoredFile(store, path);
        Verifier next = verifier.after(verifier.verify(info, file::requireExists));
        return new StoredFileAssert(file, Verifier.copyOf(info), next);
    }

    /**
     * Asserts at once that exactly one file matches an Ant-style pattern, such as {@code docs/*.pdf}, and goes on with
     * assertions on it.
     */
    public StoredFileAssert singleFile(String pattern) {
        FilePattern files = new FilePattern(store, pattern);
        AtomicReference<String> path = new AtomicReference<>("none");
        Verifier next = verifier.after(verifier.verify(info, () -> path.set(files.single())));
        return new StoredFileAssert(
                new StoredFile(store, Objects.requireNonNull(path.get())), Verifier.copyOf(info), next);
    }

    /**
     * Goes on with AssertJ's assertions on the sorted paths of the files that match an Ant-style pattern. So that a
     * miswritten pattern cannot pass, it fails if no file matches but some would if the pattern were read as a
     * directory, as a {@code store:} location or as a shell would expand it.
     */
    public ListAssert<String> files(String pattern) {
        FilePattern files = new FilePattern(store, pattern);
        return verifier.goOnWithList(info, "files " + files, files::paths);
    }

    /** Asserts at once that a directory holds files, and goes on with assertions on it. The root is {@code ""}. */
    public StoredDirectoryAssert directory(String path) {
        boolean found = verifier.verify(info, () -> {
            if (store.direct().list(path).isEmpty()) {
                throw failureWithTimeline(
                        "Expected directory " + Visible.path(path) + " to hold files, but it holds none."
                                + FilePattern.hintForLiteral(store, TestPaths.hasWildcard(path) ? path + "/**" : "")
                                + Visible.paths("The store's files:", allFiles()));
            }
        });
        return new StoredDirectoryAssert(path, store, Verifier.copyOf(info), verifier.after(found));
    }

    /** Asserts that the store has these files, in any order, and no others. With no paths, asserts that it is empty. */
    public ResourceStoreAssert hasOnlyFiles(String... paths) {
        Set<String> expected = Stream.of(paths)
                .map(path -> TestPaths.parse(path).toString())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        return verified(() -> {
            Set<String> present = new LinkedHashSet<>(allFiles());
            List<String> missing =
                    expected.stream().filter(path -> !present.contains(path)).toList();
            List<String> extra =
                    present.stream().filter(path -> !expected.contains(path)).toList();
            if (!missing.isEmpty() || !extra.isEmpty()) {
                throw failureWithTimeline("Expected the " + store.kind() + " to have only the given "
                        + Visible.count(expected.size(), "file") + "."
                        + Visible.paths("Missing:", missing) + Visible.paths("Unexpected:", extra)
                        + missing.stream()
                                .flatMap(
                                        path -> TestPaths.misreading(path)
                                                .map(line -> line + FilePattern.hintForLiteral(store, path))
                                                .stream())
                                .findFirst()
                                .orElse(""));
            }
        });
    }

    /**
     * Asserts that no file has this path. So that a miswritten path cannot pass, it also fails for a directory there,
     * and for any file that the path matches as a pattern, as a {@code store:} location or as a shell would expand it.
     */
    public ResourceStoreAssert doesNotHaveFile(String path) {
        PathInterpretations readings = PathInterpretations.of(path);
        TestStoreBackend subject = store.orNamed(readings.store());
        return verified(() -> readings.patterns()
                .forEach(pattern -> describeAnyFile(subject.direct(), pattern).ifPresent(found -> {
                    throw new AssertionError("Expected no file " + readings.describe(pattern) + ", but " + found
                            + (subject.session().log().deferredDeletes().contains(pattern)
                                    ? "\nA transaction has deleted it, which takes effect only when that commits."
                                    : "")
                            + subject.timeline());
                })));
    }

    private static Optional<String> describeAnyFile(ResourceStore files, String path) {
        Optional<ResourceInfo> file = files.stat(path);
        if (file.isPresent()) {
            byte[] start;
            try {
                start = files.read(path, in -> in.readNBytes(200));
            } catch (ResourceNotFoundException ex) {
                // Another thread has just deleted it.
                return Optional.empty();
            }
            return Optional.of("it exists, with " + Visible.count(file.get().size(), "byte") + ": "
                    + Visible.clip(Visible.text(new String(start, UTF_8)), 120));
        }
        if (!files.list(path).isEmpty()) {
            return Optional.of("that is a directory with files in it.");
        }
        List<String> matches = TestPaths.hasWildcard(path)
                ? files.find(path).map(ResourceInfo::path).toList()
                : List.of();
        return matches.isEmpty()
                ? Optional.empty()
                : Optional.of("as a pattern it matches files." + Visible.paths("Found:", matches));
    }

    /** Asserts that nothing tried to write, delete, copy or move a file, whether or not it succeeded. */
    public ResourceStoreAssert hasNoWrites() {
        return hasNoWrites("**");
    }

    /**
     * Asserts that nothing tried to change a path that matches an Ant-style pattern, or lies below one that does: no
     * write or delete, no copy onto it, no move to or from it. A {@code store:} location and a shell's braces are
     * understood too.
     */
    public ResourceStoreAssert hasNoWrites(String pattern) {
        PathInterpretations readings = PathInterpretations.of(pattern);
        TestStoreBackend subject = store.orNamed(readings.store());
        return verified(
                () -> WriteCheck.requireNone(readings, subject.recorded().log()));
    }

    /**
     * Asserts that these operations took effect in this order, with any others in between.
     *
     * @throws IllegalArgumentException if none is given
     */
    public ResourceStoreAssert hasOperationsInOrder(ExpectedOperation... operations) {
        Assert.isTrue(operations.length > 0, "hasOperationsInOrder needs an operation, or it would always pass");
        return verified(() -> orderCheck(operations).inOrder());
    }

    /** Asserts that these are all the operations, in this order, on this store and on any other that they name. */
    public ResourceStoreAssert hasOperationsExactly(ExpectedOperation... operations) {
        return verified(() -> orderCheck(operations).exactly());
    }

    /**
     * Retries assertions until they pass or the time is up. The pause between tries starts below a millisecond, and
     * grows to 20 milliseconds.
     *
     * @throws IllegalStateException on the entries of an archive; put {@code asZip()} inside the assertions instead
     */
    public ResourceStoreAssert eventually(Duration timeout, Consumer<ResourceStoreAssert> assertions) {
        store.recorded();
        long start = System.nanoTime();
        return verified(() -> {
            for (long pause = 100_000; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
                try {
                    assertions.accept(new ResourceStoreAssert(actual, Verifier.HARD));
                    return;
                } catch (AssertionError ex) {
                    if (Thread.currentThread().isInterrupted()) {
                        throw Failures.reworded(ex, "Interrupted while still failing: " + ex.getMessage());
                    }
                    if (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) >= 0) {
                        throw Failures.reworded(
                                ex, "Still failing after " + timeout.toMillis() + " ms: " + ex.getMessage());
                    }
                    LockSupport.parkNanos(pause);
                }
            }
        });
    }

    private OrderCheck orderCheck(ExpectedOperation... operations) {
        store.recorded();
        return new OrderCheck(
                store.namedLog(),
                Stream.of(operations).map(operation -> operation.step(store)).toList());
    }

    private List<String> allFiles() {
        return store.direct().find("**").map(ResourceInfo::path).toList();
    }

    private AssertionError failureWithTimeline(String message) {
        return new AssertionError(message + store.timeline());
    }

    private ResourceStoreAssert verified(Runnable check) {
        verifier.verify(info, check);
        return this;
    }
}
