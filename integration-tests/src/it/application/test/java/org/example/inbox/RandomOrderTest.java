package org.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.testbed.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the application's tests over a real folder that holds files, and watches each system call. */
@DisabledIfSystemProperty(named = "spring.aot.enabled", matches = "true", disabledReason = "Its JVMs would be the same")
class RandomOrderTest {

    private static final List<String> FILES =
            List.of("in/real.csv", "tmp/real", "cache/real", "export.csv", "prices.csv", "upload-1", "lock");

    /** Calls that name a file, and those that change one through a descriptor that was opened for reading. */
    private static final String TRACED = "trace=%file,fchmod,fchown,fsetxattr,fremovexattr";

    /** A call that another thread's has split in two is judged by its first half, which has the arguments. */
    private static final Pattern HARMLESS = Pattern.compile(
            "\\d+ +(<\\.\\.\\. |(execve|\\w*stat\\w*|\\w*access\\w*|readlink\\w*)\\(|openat\\((?!.*O_(WRONLY|RDWR|CREAT|TRUNC))).*");

    @TempDir
    Path temp;

    static Stream<Arguments> orders() {
        return Stream.concat(
                IntStream.rangeClosed(1, Integer.getInteger("orders", 1)).mapToObj(seed -> Arguments.of(seed, false)),
                IntStream.rangeClosed(1, Integer.getInteger("orders", 1) / 5)
                        .mapToObj(seed -> Arguments.of(seed, true)));
    }

    private static boolean hasStrace() {
        return catchThrowable(() -> ChildJvm.run(new ProcessBuilder("strace", "-o", "/dev/null", "true"))) == null;
    }

    @ParameterizedTest(name = "order {0}, in parallel: {1}")
    @MethodSource("orders")
    void eachTestPassesAndNothingChangesTheRealFolder(int seed, boolean parallel) throws Exception {
        Path real = temp.resolve("the-real-folder");
        for (String file : FILES) {
            Files.createDirectories(real.resolve(file).getParent());
            Files.writeString(real.resolve(file), "real");
        }
        Path scratch = Files.createDirectory(temp.resolve("tmp"));
        Path trace = temp.resolve("trace");
        ProcessBuilder command = ChildJvm.command(InboxSuite.class, "512m", seed, parallel);
        command.command().addAll(1, List.of("-Dapp.data=" + real, "-Djava.io.tmpdir=" + scratch));
        boolean traced = hasStrace();
        if (traced) {
            command.command()
                    .addAll(
                            0,
                            List.of(
                                    "strace",
                                    "-f",
                                    "--seccomp-bpf",
                                    "-qq",
                                    "-y",
                                    "-e",
                                    TRACED,
                                    "-o",
                                    trace.toString()));
        }

        assertThat(ChildJvm.run(command))
                .contains(InboxSuite.TESTS - (parallel ? 8 : 0) + " passed, 0 failed")
                .doesNotContain("the real disk", "The real folder", "Could not remove");

        try (Stream<Path> files = Files.walk(real).filter(Files::isRegularFile)) {
            assertThat(files)
                    .hasSameSizeAs(FILES)
                    .allSatisfy(file -> assertThat(file).hasContent("real"));
        }
        assertThat(ChildJvm.leftoversIn(scratch)).isEmpty();
        assumeTrue(traced, "Needs strace to see the calls");
        assertThat(Files.readAllLines(trace))
                .anyMatch(call ->
                        call.contains("/export.csv") && !HARMLESS.matcher(call).matches())
                .filteredOn(call -> call.contains("the-real-folder")
                        && !HARMLESS.matcher(call).matches())
                .isEmpty();
    }
}
