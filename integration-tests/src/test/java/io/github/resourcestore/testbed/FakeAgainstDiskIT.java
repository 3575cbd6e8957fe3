package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.condition.OS;
import org.springframework.util.FileSystemUtils;

/** Random operations must give the same results, exceptions and tree on the test store and on disk. */
class FakeAgainstDiskIT {

    private long operations;

    @Provide
    Arbitrary<List<Player.Step>> games() {
        Arbitrary<String> clashing = Arbitraries.of("a", "a/b", "a/b/a", "a-b", "a0", "b/a", "./a//b", "a\\c");
        // These need a file system that keeps every name apart.
        Arbitrary<String> awkward = !OS.LINUX.isCurrentOs()
                ? clashing
                : Arbitraries.of(
                        "A",
                        "é",
                        "e\u0301",
                        "😀",
                        "～/a",
                        "a b+#.json",
                        "d/[x] *?.txt",
                        "12:00.log",
                        "%2e%2e",
                        "x".repeat(255),
                        "a.",
                        " ");
        Arbitrary<String> refused = Arbitraries.of("", "../a", "a\n", ".resource-store-lock", "x".repeat(256));
        Arbitrary<String> paths =
                Arbitraries.frequencyOf(Tuple.of(14, clashing), Tuple.of(5, awkward), Tuple.of(1, refused));
        return Player.games(paths, Arbitraries.oneOf(paths, Arbitraries.of("", "a", "d")));
    }

    @Property(seed = "20261218", edgeCases = EdgeCasesMode.NONE)
    void theFakeBehavesLikeTheDisk(@ForAll("games") List<Player.Step> steps) throws IOException {
        Assume.that(OS.current() != OS.WINDOWS);
        Path root = Files.createTempDirectory("fake-against-disk");
        try {
            Player.assertSameAsTheFake(new DefaultResourceStore(new DiskBackend(root, false)), steps);
            try (Stream<Path> tree = Files.walk(root)) {
                assertThat(tree).noneMatch(file -> file.toString().contains("-staging-"));
            }
            operations += steps.size();
        } finally {
            FileSystemUtils.deleteRecursively(root);
        }
    }

    @AfterProperty
    void report() {
        System.out.println(operations + " operations played");
    }
}
