package io.github.resourcestore.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.File;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The root's lock between processes that do not all play along. */
class LockIT {

    private static final String RELEASE = "11d50e6";
    private static final int TURNS = Integer.getInteger("turns", 15);

    @TempDir
    static Path release;

    @TempDir
    Path root;

    /** Each race starts two JVMs, so a short run takes only the first. */
    static List<Race> races() {
        return TURNS < 100 ? List.of(Race.INCREMENT) : List.of(Race.values());
    }

    static List<Race> racesOnOneFile() {
        return TURNS < 100 ? races() : List.of(Race.INCREMENT, Race.EXTEND, Race.EXTEND_BY_MUCH);
    }

    private ResourceStore newStore() {
        return new DefaultResourceStore(new DiskBackend(root));
    }

    /** Compiles the core module of 0.1.0, from the history of this repository. */
    private static String classPathOfTheRelease() throws Exception {
        Path classes = release.resolve("classes");
        String libraries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*([/\\\\]core[/\\\\]target|resource-store-core).*"))
                .collect(Collectors.joining(File.pathSeparator));
        if (!Files.exists(classes)) {
            Path zip = release.resolve("sources.zip");
            ProcessBuilder archive =
                    new ProcessBuilder("git", "-C", "..", "archive", "-o", zip.toString(), RELEASE, "core/src/main");
            assumeTrue(catchThrowable(() -> ChildJvm.run(archive)) == null, "Needs Git and the project's history");
            JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
            try (FileSystem sources = FileSystems.newFileSystem(zip);
                    Stream<Path> tree = Files.walk(sources.getPath("/"));
                    StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
                List<String> options = List.of("-proc:none", "-nowarn", "-cp", libraries, "-d", classes.toString());
                List<Path> units =
                        tree.filter(file -> file.toString().endsWith(".java")).toList();
                assertThat(compiler.getTask(null, files, null, options, null, files.getJavaFileObjectsFromPaths(units))
                                .call())
                        .isTrue();
            }
        }
        return classes + File.pathSeparator + libraries;
    }

    @ParameterizedTest
    @MethodSource("races")
    void aProcessOfTheFirstReleaseAndANewOneLoseNothing(Race race) throws Exception {
        ProcessBuilder old = race.worker("race", root, "a", TURNS);
        old.command().set(old.command().indexOf("-cp") + 1, classPathOfTheRelease());

        race.between(old, race.worker("race", root, "b", TURNS), newStore(), TURNS);
    }

    @ParameterizedTest
    @MethodSource("racesOnOneFile")
    void aBackupThatReadsTheLockFileLosesNoUpdate(Race race) throws Exception {
        race.between(
                race.worker("race-beside-backup", root, "a", TURNS),
                race.worker("race-beside-backup", root, "b", TURNS),
                newStore(),
                TURNS);
    }

    @Test
    void everyThreadThatWaitsForAnotherProcessCanBeInterrupted() throws Exception {
        ResourceStore store = newStore();
        try (ChildJvm holder = ChildJvm.start(ChildJvm.command(Worker.class, "64m", "lock", root))) {
            holder.await("ready");
            List<FutureTask<Throwable>> writes = Stream.of(store, store, newStore())
                    .map(writer -> new FutureTask<>(() -> catchThrowable(() -> writer.writeString("a", ""))))
                    .toList();
            Deque<Thread> waiting = new ArrayDeque<>();
            for (FutureTask<Throwable> write : writes) {
                waiting.push(new Thread(write));
                waiting.element().start();
                while (waiting.element().getState() == Thread.State.RUNNABLE) {
                    Thread.onSpinWait();
                }
            }

            for (Thread thread : waiting) {
                thread.interrupt();
                thread.join();
            }

            for (FutureTask<Throwable> write : writes) {
                assertThat(write.get()).hasMessageEndingWith("the thread was interrupted");
            }
        }
        assertThat(store.list("")).isEmpty();
    }
}
