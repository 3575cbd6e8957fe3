package io.github.resourcestore.test.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import java.io.FileNotFoundException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** What every store must do when it is read. Extend it for a read-only back end. */
public abstract class ResourceStoreReadContract {

    static final List<String> AWKWARD_NAMES = List.of(
            "12:00.log",
            "100%25.txt",
            "a b.json",
            "a#b.json",
            "a+b.json",
            "a?b*.json",
            "d/[x] +.txt",
            "résumé.txt",
            "{a}.txt");

    /** A guarantee that a kind of storage cannot give. Tests of it are reported as skipped, with the name. */
    public enum Difference {
        /** {@code a} and {@code a/b} can both be files, as on S3. */
        FILE_AND_DIRECTORY_MAY_SHARE_A_NAME,
        /** Listings are in UTF-16 order, which differs from UTF-8 order only above U+E000. */
        LISTS_IN_UTF_16_ORDER,
        /** Names that differ only in case or Unicode form cannot both exist, as on most macOS and Windows disks. */
        SIMILAR_NAMES_COLLIDE,
        /** Names cannot hold {@code :}, {@code ?} or {@code *}, as on Windows. */
        WINDOWS_NAMES,
        /** Callers that move one file at the same moment can each get a copy of it, and no error. */
        RACING_MOVERS_MAY_ALL_SUCCEED
    }

    /** For subclasses. */
    protected ResourceStoreReadContract() {}

    /** Returns a store that holds exactly these files. It is called once in each test. */
    protected abstract ResourceStore storeWith(Map<String, byte[]> files) throws Exception;

    /** Declares, in this one place, where the storage departs from the guarantees. None, by default. */
    protected Set<Difference> differences() {
        return Set.of();
    }

    final void skipIf(Difference difference) {
        Assumptions.assumeFalse(differences().contains(difference), "Declared difference: " + difference);
    }

    /** Each file holds its own path. */
    final ResourceStore storeOf(String... paths) throws Exception {
        return storeWith(Stream.of(paths).collect(Collectors.toMap(path -> path, path -> path.getBytes(UTF_8))));
    }

    static List<String> paths(Stream<ResourceInfo> entries) {
        return entries.map(entry -> entry.path() + (entry.isDirectory() ? "/" : ""))
                .toList();
    }

    static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    @Test
    void everyWayOfReadingGivesTheSameBytes() throws Exception {
        byte[] content = noise(300_000);
        ResourceStore store = storeWith(Map.of("d/a.bin", content));

        assertThat(store.readBytes("d/a.bin")).isEqualTo(content);
        assertThat(store.read("d/a.bin", InputStream::readAllBytes)).isEqualTo(content);
        assertThat(store.withLocalCopy("d/a.bin", Files::readAllBytes)).isEqualTo(content);
        assertThat(store.resource("d/a.bin").getContentAsByteArray()).isEqualTo(content);
        assertThat(store.scoped("d").readBytes("a.bin")).isEqualTo(content);
    }

    @Test
    void anEmptyFileExists() throws Exception {
        ResourceStore store = storeWith(Map.of("empty.txt", new byte[0]));

        assertThat(store.stat("empty.txt").map(ResourceInfo::size)).contains(0L);
        assertThat(store.readBytes("empty.txt")).isEmpty();
        assertThat(store.resource("empty.txt").isReadable()).isTrue();
        assertThat(paths(store.list("").stream())).containsExactly("empty.txt");
    }

    @Test
    void aRangeIsCutShortAtTheEnd() throws Exception {
        ResourceStore store = storeOf("0123456789");
        long[][] ranges = {{0, 3}, {3, 4}, {8, 100}, {10, 1}, {50, 5}, {4, 0}, {7, Long.MAX_VALUE}};
        List<String> read = new ArrayList<>();
        for (long[] range : ranges) {
            try (InputStream in = store.newInputStream("0123456789", range[0], range[1])) {
                read.add(new String(in.readAllBytes(), UTF_8));
            }
        }
        assertThat(read).containsExactly("012", "3456", "89", "", "", "", "789");
    }

    @Test
    void aStreamSkipsAndIsUselessOnceClosed() throws Exception {
        byte[] content = noise(600_000);
        InputStream in = storeWith(Map.of("a.bin", content)).newInputStream("a.bin");
        try (in) {
            assertThat(in.read()).isEqualTo(content[0] & 0xFF);
            in.skipNBytes(499_999);
            assertThat(in.readNBytes(10)).isEqualTo(Arrays.copyOfRange(content, 500_000, 500_010));
        }
        in.close();
        assertThatIOException().isThrownBy(in::read).withMessageContaining("closed");
    }

    @Test
    void whatIsNotAFileIsNotFound() throws Exception {
        ResourceStore store = storeOf("dir/report.txt", "é.txt");

        for (String path : List.of("missing.txt", "dir", "dir/report.txt/below", "dir/Report.TXT", "DIR/report.txt")) {
            assertThat(store.exists(path)).as(path).isFalse();
            assertThatExceptionOfType(ResourceNotFoundException.class)
                    .isThrownBy(() -> store.readBytes(path))
                    .withMessageContaining(path);
            assertThatExceptionOfType(ResourceNotFoundException.class)
                    .isThrownBy(() -> store.newInputStream(path, 0, 0));
            assertThatExceptionOfType(FileNotFoundException.class).isThrownBy(store.resource(path)::getInputStream);
            assertThatExceptionOfType(FileNotFoundException.class).isThrownBy(store.resource(path)::contentLength);
        }
    }

    @Test
    void theOtherUnicodeFormIsAnotherName() throws Exception {
        skipIf(Difference.SIMILAR_NAMES_COLLIDE);
        ResourceStore store = storeOf("é.txt");

        assertThat(store.exists("é.txt")).isTrue();
        assertThat(store.exists("e\u0301.txt")).isFalse();
    }

    @Test
    void awkwardNamesAreDistinctListedAndReadable() throws Exception {
        List<String> names = AWKWARD_NAMES.stream()
                .filter(name -> !differences().contains(Difference.WINDOWS_NAMES) || !name.matches(".*[:?*].*"))
                .toList();
        ResourceStore store = storeOf(names.toArray(String[]::new));

        assertThat(paths(store.find("**"))).containsExactlyInAnyOrderElementsOf(names);
        for (String name : names) {
            assertThat(store.readString(name)).isEqualTo(name);
            assertThat(store.resource(name).getURI().getSchemeSpecificPart()).endsWith(name);
        }
    }

    @Test
    void aDirectorySortsAsItsPathPlusASlash() throws Exception {
        ResourceStore store = storeOf("a0", "a/b", "a-b", "B", "a/c/d");

        assertThat(paths(store.list("").stream())).containsExactly("B", "a-b", "a/", "a0");
        assertThat(paths(store.list("a").stream())).containsExactly("a/b", "a/c/");
        assertThat(paths(store.find("**"))).containsExactly("B", "a-b", "a/b", "a/c/d", "a0");
    }

    @Test
    void listingsAreInUtf8Order() throws Exception {
        skipIf(Difference.LISTS_IN_UTF_16_ORDER);

        assertThat(paths(storeOf("😀", "～", "z").list("").stream())).containsExactly("z", "～", "😀");
    }

    @Test
    void whatIsNotADirectoryListsAsEmpty() throws Exception {
        ResourceStore store = storeOf("a.txt", "dir2/b.txt");

        assertThat(store.list("dir")).isEmpty();
        assertThat(store.list("a.txt")).isEmpty();
        assertThat(store.find("dir/**")).isEmpty();
    }

    @Test
    void findMatchesAntPatterns() throws Exception {
        ResourceStore store = storeOf("in/a.csv", "in/b.txt", "in/x/c.csv", "in/x/y/d.csv", "inbox/e.csv", "f.csv");

        assertThat(paths(store.find("in/**/*.csv"))).containsExactly("in/a.csv", "in/x/c.csv", "in/x/y/d.csv");
        assertThat(paths(store.find("in*/?.csv"))).containsExactly("in/a.csv", "inbox/e.csv");
        assertThat(paths(store.find("*"))).containsExactly("f.csv");
        assertThat(paths(store.find("in/b.txt"))).containsExactly("in/b.txt");
        assertThat(paths(store.scoped("in").find("x/*"))).containsExactly("x/c.csv");
    }

    @Test
    void statAndListingsAgree() throws Exception {
        ResourceStore store = storeOf("d/a.json");
        ResourceInfo info = store.stat("/d//./a.json").orElseThrow();
        ResourceInfo listed = store.list("d/").get(0);

        assertThat(List.of(info, listed))
                .extracting(ResourceInfo::path, ResourceInfo::size, ResourceInfo::contentType, ResourceInfo::version)
                .containsOnly(tuple("d/a.json", 8L, "application/json", info.version()));
        assertThat(info.version()).isNotEmpty();
        assertThat(store.resource("d/a.json").contentLength()).isEqualTo(8);
    }

    @Test
    void noPathLeavesTheRootOrTheScope() throws Exception {
        ResourceStore scoped = storeOf("secret.txt", "d/a.txt").scoped("d");

        for (String path :
                List.of("../secret.txt", "x/../../secret.txt", "..\\secret.txt", "a\0", ".resource-store-lock")) {
            assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> scoped.readBytes(path));
            assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> scoped.list(path));
            assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> scoped.find(path));
            assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> scoped.scoped(path));
            assertThatIOException().isThrownBy(() -> scoped.resource("a.txt").createRelative(path));
        }
        assertThat(scoped.exists("/secret.txt")).isFalse();
        assertThat(scoped.exists("%2e%2e/secret.txt")).isFalse();
        assertThat(paths(scoped.find("**"))).containsExactly("a.txt");
    }

    @Test
    void aSearchGoesOnFromAnyCursor() throws Exception {
        ResourceStore store = storeOf("a-b", "a/b/c.txt", "a/b0", "a/d.txt", "a0.txt", "b/é.txt");
        for (String pattern : List.of("**", "*", "**/*.txt", "a/*", "a*/**")) {
            List<String> all = paths(store.find(pattern));
            for (String cursor : List.of("", "a", "a-b", "a/b", "a/b/c.txt", "a/c", "a0.txt", "b/z", "c")) {
                assertThat(paths(store.findAfter(pattern, cursor)))
                        .as("%s after '%s'", pattern, cursor)
                        .isEqualTo(all.stream()
                                .filter(path -> path.compareTo(cursor) > 0)
                                .toList());
            }
        }
        assertThat(paths(store.scoped("a").findAfter("**", ""))).containsExactly("b/c.txt", "b0", "d.txt");
        assertThat(paths(store.scoped("a").findAfter("**", "b0"))).containsExactly("d.txt");
    }
}
