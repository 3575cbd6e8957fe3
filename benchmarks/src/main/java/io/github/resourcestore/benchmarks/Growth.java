package io.github.resourcestore.benchmarks;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ExpectedOperation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.assertj.core.api.ThrowableAssert;
import org.springframework.util.unit.DataSize;

/**
 * How the test store's time grows with the number of files, operations or bytes. A case that is about one file is run
 * for each of them. Only the case is timed, on a store in which each of n files was written and read once.
 */
public final class Growth {

    private static final int[] SIZES = {1_000, 10_000, 100_000};
    private static final int ROUNDS = 5;
    private static final byte[] CONTENT = "[1]\n".getBytes(UTF_8);

    private final Map<String, Case> cases = new LinkedHashMap<>();

    private Growth() {
        operations();
        setUp();
        assertions();
        bytes();
    }

    private void each(String name, BiConsumer<CapturingResourceStore, String> step) {
        all(name, (store, paths) -> paths.forEach(path -> step.accept(store, path)));
    }

    private void all(String name, Case whole) {
        cases.put(name, whole);
    }

    private static void fails(ThrowableAssert.ThrowingCallable step) {
        assertThat(catchThrowable(step)).isNotNull();
    }

    private void operations() {
        each("writeBytes", (store, path) -> store.writeBytes(path, CONTENT));
        each("write", (store, path) -> store.write(path, out -> out.write(CONTENT)));
        each("readBytes", CapturingResourceStore::readBytes);
        each("a missed read, then a write", (store, path) -> {
            fails(() -> store.readBytes(path + "x"));
            store.writeBytes(path + "x", CONTENT);
        });
        each("stat", CapturingResourceStore::stat);
        each("copy", (store, path) -> store.copy(path, "copy/" + path));
        each("move", (store, path) -> store.move(path, "done/" + path));
        each("delete", CapturingResourceStore::delete);
        each("append to one file, and read its end", (store, path) -> {
            long size = store.writeBytes("log", CONTENT, APPEND).size();
            assertThat(store.newInputStream("log", size - CONTENT.length, size)).hasBinaryContent(CONTENT);
        });
        all(
                "open streams",
                (store, paths) ->
                        paths.stream().map(store::newOutputStream).toList().forEach(ResourceOutputStream::abort));
        all("list, find, deleteAll", (store, paths) -> {
            assertThat(store.find("**").count()).isEqualTo(store.list("d").size());
            store.deleteAll("d");
        });
    }

    private void setUp() {
        each("given", (store, path) -> store.given(path, CONTENT));
        each("writes after setCapacity", (store, path) -> {
            store.setCapacity(DataSize.ofGigabytes(1));
            store.writeBytes("new/" + path, CONTENT);
        });
        each("givenAnswer, a read and deleteAll", (store, path) -> {
            store.givenAnswer(path + ".d/*", name -> CONTENT);
            store.readBytes(path + ".d/a");
            store.deleteAll(path + ".d");
        });
        all("a rule for each file, then verifyClean", (store, paths) -> {
            paths.forEach(path -> store.on(WRITE, path).run(() -> {}));
            paths.forEach(path -> store.writeBytes(path, CONTENT));
            store.verifyClean();
        });
        all("unused rules", (store, paths) -> {
            paths.forEach(path -> store.onPath(WRITE, path).fail());
            fails(store::verifyClean);
        });
        each("contentOf, bytesOf, historyOf", (store, path) -> {
            store.contentOf(path);
            store.bytesOf(path);
            store.historyOf(path);
        });
        all("operations, reset", (store, paths) -> {
            store.operations();
            store.reset();
        });
        all(
                "a sweep of one write",
                (store, paths) ->
                        store.sweepFaults(() -> store.writeBytes("a", CONTENT), outcome -> store.exists("a")));
    }

    private void assertions() {
        each(
                "hasContent, hasLines, hasJsonContent",
                (store, path) -> assertThat(store)
                        .file(path)
                        .hasContent("[1]\n")
                        .hasLines("[1]")
                        .hasJsonContent("[1]"));
        each(
                "wasWrittenTimes, hasHistory, chunks",
                (store, path) -> assertThat(store)
                        .file(path)
                        .wasWrittenTimes(1)
                        .hasHistory("[1]\n")
                        .chunks());
        each("doesNotHaveFile", (store, path) -> assertThat(store).doesNotHaveFile(path + "x"));
        each(
                "hasNoWrites",
                (store, path) -> assertThat(store).hasNoWrites(path + "x").hasNoWrites(path + "/*"));
        each("hasOperationsInOrder", (store, path) -> assertThat(store).hasOperationsInOrder(write(path), read(path)));
        all(
                "hasOperationsExactly",
                (store, paths) -> assertThat(store)
                        .hasOperationsExactly(paths.stream()
                                .flatMap(path -> Stream.of(write(path), read(path)))
                                .toArray(ExpectedOperation[]::new)));
        all(
                "hasOnlyFiles, directory",
                (store, paths) -> assertThat(store)
                        .hasOnlyFiles(paths.toArray(String[]::new))
                        .directory("d"));
        all("singleFile, files, pathsOf", (store, paths) -> {
            assertThat(store).singleFile("*/" + paths.get(0).substring(2));
            assertThat(store).files("d/*").hasSameSizeAs(store.pathsOf("**"));
        });
        all(
                "asPattern",
                (store, paths) -> assertThat(store)
                        .hasOperationsInOrder(paths.stream()
                                .map(path -> write("d/*").asPattern())
                                .toArray(ExpectedOperation[]::new)));
        all("asZip", (store, paths) -> {
            store.write("a.zip", out -> {
                try (ZipOutputStream zip = new ZipOutputStream(out)) {
                    for (String path : paths) {
                        zip.putNextEntry(new ZipEntry(path));
                        zip.write(CONTENT);
                    }
                }
            });
            assertThat(store).file("a.zip").asZip().hasOnlyFiles(paths.toArray(String[]::new));
        });
        all(
                "the message for a missing file",
                (store, paths) -> fails(() -> assertThat(store).file("d/none")));
    }

    private void bytes() {
        all("one file of n lines, chunk by chunk", (store, paths) -> {
            store.write("lines", out -> {
                for (String path : paths) {
                    out.write((path + "\n").getBytes(UTF_8));
                }
            });
            assertThat(store)
                    .file("lines")
                    .hasLines(paths.toArray(String[]::new))
                    .chunks()
                    .hasSameSizeAs(paths);
        });
        all("a diff of n lines, bytes and JSON values", (store, paths) -> {
            String text = paths.stream().collect(Collectors.joining("\",\n\"", "[\"", "\"]"));
            store.given("big", text.replace("d/", "e/"));
            fails(() -> assertThat(store).file("big").hasContent(text));
            fails(() -> assertThat(store).file("big").hasBinaryContent(text.getBytes(UTF_8)));
            fails(() -> assertThat(store).file("big").hasJsonContent(text));
        });
    }

    private static double milliseconds(Case timed, int size) {
        List<String> paths =
                IntStream.range(0, size).mapToObj(i -> "d/f" + i + ".txt").toList();
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.setLogLimit(10 * size, DataSize.ofGigabytes(1));
        for (String path : paths) {
            store.writeBytes(path, CONTENT);
            store.readBytes(path);
        }
        long start = System.nanoTime();
        timed.run(store, paths);
        return (System.nanoTime() - start) / 1e6;
    }

    /** Prints the best of five rounds at each size. The largest comes first, which warms the JVM up for all. */
    public static void main(String[] args) {
        System.out.println("| Case | 1,000, ms | 10,000, ms | 100,000, ms | Growth |\n|---|--:|--:|--:|--:|");
        new Growth().cases.forEach((name, timed) -> {
            double[] best = new double[SIZES.length];
            for (int i = SIZES.length - 1; i >= 0; i--) {
                int size = SIZES[i];
                best[i] = IntStream.range(0, ROUNDS)
                        .mapToDouble(round -> milliseconds(timed, size))
                        .min()
                        .orElseThrow();
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f | %.1f | %.0f | %.1f, %.1f |%n",
                    name,
                    best[0],
                    best[1],
                    best[2],
                    best[1] / best[0],
                    best[2] / best[1]);
        });
    }

    @FunctionalInterface
    private interface Case {
        void run(CapturingResourceStore store, List<String> paths);
    }
}
