package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.Mockito;

/** What only a JVM of its own can show of mounts. */
class MountIT {

    private static final String JACOCO = System.getProperty("jacoco.jar");

    @TempDir
    Path temp;

    private Path real;
    private Path scratch;

    @BeforeEach
    void createFolders() throws IOException {
        real = Files.createDirectory(temp.resolve("the-real-folder"));
        scratch = Files.createDirectory(temp.resolve("tmp"));
        Files.writeString(real.resolve("real.txt"), "real");
    }

    @AfterEach
    void theRealFolderIsAsItWasAndNoScratchFolderIsLeft() throws IOException {
        assertThat(real.toFile().list()).containsExactly("real.txt");
        assertThat(ChildJvm.leftoversIn(scratch)).isEmpty();
    }

    private ProcessBuilder worker(String option, String... steps) {
        ProcessBuilder command = ChildJvm.command(MountWorker.class, "256m", real);
        command.command().addAll(1, List.of(option, "-Djava.io.tmpdir=" + scratch, "-XX:TieredStopAtLevel=1"));
        command.command().addAll(List.of(steps));
        return command;
    }

    @Test
    void mockitoAndJacocoWorkWhenTheyComeFirst() throws Exception {
        assertThat(ChildJvm.run(worker("-javaagent:" + JACOCO + "=output=none", "mocks", "mount", "both")))
                .endsWith("done");
    }

    @Test
    void mockitoWorksWhenItComesLastAndTheJdksClassesStillVerify() throws Exception {
        assertThat(ChildJvm.run(worker("-Xverify:all", "mount", "mocks", "both", "mount")))
                .endsWith("done");
    }

    /** JaCoCo has no late way in, so Mockito's agent goes before it here, and the hooks use that. */
    @Test
    void jacocoWorksAfterTheAgentThatTheHooksUse() throws Exception {
        Path mockito = Path.of(Mockito.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        ProcessBuilder command = worker("-javaagent:" + JACOCO + "=output=none", "mount", "both");
        command.command().add(1, "-javaagent:" + mockito);

        assertThat(ChildJvm.run(command)).endsWith("done").doesNotContain("loaded dynamically");
    }

    @Test
    void aRunIsSilentAndRemovesWhatAnEarlierOneHadToLeave() throws Exception {
        ChildJvm.run(worker("-Xshare:off", "mount"));
        for (File area : scratch.toFile().listFiles()) {
            new File(area, "dispatcher.jar").setLastModified(1000);
        }

        assertThat(ChildJvm.run(worker("-Xshare:off", "mount")))
                .endsWith("done")
                .doesNotContain("Exception", "Could not");

        assertThat(scratch.toFile().list((folder, name) -> name.startsWith("resource-store")))
                .hasSizeLessThan(2);
    }

    @Test
    void aRunWithoutMountsLoadsNoneOfThem() throws Exception {
        assertThat(ChildJvm.run(worker("-verbose:class", "plain")))
                .contains("internal.session.Session")
                .doesNotContain("internal.mount", "bytebuddy");
    }

    @Test
    void noSystemCallNamesTheRealFolder() throws Exception {
        Path trace = temp.resolve("trace");
        List<String> strace = List.of("strace", "-f", "-qq", "-e", "trace=%file", "-o", trace.toString());
        assumeTrue(
                catchThrowable(() -> ChildJvm.run(new ProcessBuilder(Stream.concat(strace.stream(), Stream.of("true"))
                                .toList())))
                        == null,
                "Needs strace");
        ProcessBuilder command = worker("-Djdk.attach.allowAttachSelf", "mount");
        command.command().addAll(0, strace);

        assertThat(ChildJvm.run(command)).endsWith("done");

        assertThat(Files.readAllLines(trace))
                .anyMatch(call -> call.contains("/out/b.txt"))
                .noneMatch(call -> call.contains("the-real-folder") && !call.contains("execve"));
    }
}
