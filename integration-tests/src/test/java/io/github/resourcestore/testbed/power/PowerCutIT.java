package io.github.resourcestore.testbed.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.testbed.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A kill leaves the system's cache intact. This records a run's system calls, and drops what they had not synced. */
@EnabledOnOs(OS.LINUX)
class PowerCutIT {
    @TempDir
    static Path temp;

    private static Path root;
    private static List<String> trace;

    @BeforeAll
    static void record() throws Exception {
        root = Files.createDirectory(temp.toRealPath().resolve("root"));
        Path output = temp.resolve("trace");
        List<String> strace = List.of(
                "strace",
                "-f",
                "--seccomp-bpf",
                "-qq",
                "-y",
                "-s",
                "600",
                "-e",
                "signal=none",
                "-e",
                "trace=" + Replay.CALLS,
                "-o",
                output.toString());
        ProcessBuilder trial = new ProcessBuilder("true");
        trial.command().addAll(0, strace);
        assumeTrue(catchThrowable(() -> ChildJvm.run(trial)) == null, "Needs strace");
        ProcessBuilder workload = ChildJvm.command(Workload.class, "256m", root, Integer.getInteger("changes", 200));
        workload.command().addAll(0, strace);
        ChildJvm.run(workload);
        trace = Files.readAllLines(output);
    }

    @Test
    void eachAcknowledgedChangeSurvivesACutAfterAnyCall() {
        int cuts = new Replay(root).play(trace);
        System.out.println(cuts + " power cuts");
        assertThat(cuts).isGreaterThan(5000);
    }

    /** The check itself: without the syncs of staging files, of appended files or of any one folder, it must fail. */
    @ParameterizedTest
    @ValueSource(strings = {"/.*-staging-.*", "/[a-z/]*\\d", "", "/a", "/a/b"})
    void withoutOneKindOfSyncItDoesNot(String synced) {
        List<String> careless = trace.stream()
                .map(line -> line.replaceFirst(
                        "fsync\\(\\d+<" + Pattern.quote(root.toString()) + synced + ">", "fsync(0</elsewhere>"))
                .toList();
        assertThatThrownBy(() -> new Replay(root).play(careless)).hasMessageStartingWith("A power cut can leave");
    }
}
