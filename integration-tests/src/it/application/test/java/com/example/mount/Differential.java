package com.example.mount;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Runs code on a real folder and on a mount, and requires the same result, exception, text and final files. */
final class Differential {

    private Differential() {}

    /** Each run starts with the files {@code a.txt} and {@code d/b.txt}. */
    static void assertSame(Case code, Path temp) throws IOException {
        Path real = Files.createDirectory(temp.toRealPath().resolve("real"));
        Files.writeString(real.resolve("a.txt"), "alpha\nbeta\n");
        Files.writeString(Files.createDirectory(real.resolve("d")).resolve("b.txt"), "bravo");
        String expected = outcome(code, real);
        Map<String, String> expectedFiles = files(real);

        // Two cases share each mount point, so that under parallel execution some take turns and others do not.
        Path point = Path.of("/no/such/folder/" + Math.floorMod(temp.hashCode(), 2) + "/real")
                .toAbsolutePath();
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.given("a.txt", "alpha\nbeta\n");
        store.given("d/b.txt", "bravo");
        store.mount(point);
        try {
            assertThat(outcome(code, point)).isEqualTo(expected);
            assertThat(files(point)).isEqualTo(expectedFiles);
            store.verifyClean();
            store.find("**")
                    .forEach(file ->
                            assertThat(point.resolve(file.path())).hasBinaryContent(store.bytesOf(file.path())));
        } finally {
            store.reset();
        }
    }

    private static String outcome(Case code, Path root) {
        String parent = root.getParent().toString();
        return describe(code, root).replace(parent, "PARENT").replace(parent.replace('\\', '/'), "PARENT");
    }

    static String describe(Case code, Path root) {
        try {
            return Arrays.deepToString(new Object[] {code.run(root)});
        } catch (Exception ex) {
            return ex.toString();
        }
    }

    private static Map<String, String> files(Path root) throws IOException {
        Map<String, String> files = new TreeMap<>();
        if (Files.exists(root)) {
            try (Stream<Path> tree = Files.walk(root)) {
                for (Path entry : tree.toList()) {
                    files.put(root.relativize(entry).toString(), outcome(Differential::content, entry, root));
                }
            }
        }
        return files;
    }

    private static String outcome(Case code, Path entry, Path root) {
        return describe(code, entry).replace(root.getParent().toString(), "PARENT");
    }

    private static Object content(Path entry) throws IOException {
        if (Files.isSymbolicLink(entry)) {
            return "-> " + Files.readSymbolicLink(entry);
        }
        return Files.isDirectory(entry)
                ? "directory"
                : (File.separatorChar == '/'
                                ? Files.getPosixFilePermissions(entry).size()
                                : Files.getAttribute(entry, "dos:readonly"))
                        + " " + Files.readString(entry, ISO_8859_1);
    }

    interface Case {
        Object run(Path root) throws Exception;
    }
}
