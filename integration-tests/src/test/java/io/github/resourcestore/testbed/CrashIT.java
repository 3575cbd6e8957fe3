package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashIT {

    private static final int KILLS = Integer.getInteger("kills", 3);

    /** Starting a logging library would take most of the writer's life. */
    private static final String CORE_ONLY = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> entry.matches(
                    ".*(test-classes|[/\\\\]core[/\\\\]target|resource-store-core|spring-core|commons-logging).*"))
            .collect(Collectors.joining(File.pathSeparator));

    @TempDir
    Path root;

    private ResourceStore newStore() {
        return new DefaultResourceStore(new DiskBackend(root));
    }

    private List<Path> stagingFiles() throws IOException {
        try (Stream<Path> tree = Files.walk(root)) {
            return tree.filter(file -> file.getFileName().toString().contains("-staging-"))
                    .toList();
        }
    }

    @Test
    void afterAKillEachFileIsWholeAndEveryAcknowledgedWriteIsThere() throws IOException {
        Random random = new Random(5);
        int caughtStaging = 0;
        for (int round = 0; round < KILLS; round++) {
            int first = round * 1000;
            int acknowledged = writeUntilKilled(first, random);
            ResourceStore store = newStore();

            List<ResourceInfo> files = store.find("*/*").toList();
            assertThat(files)
                    .extracting(ResourceInfo::path)
                    .contains("d/0", "d/1", "d/2")
                    .isSubsetOf("d/0", "d/1", "d/2", "incoming/next");
            for (ResourceInfo file : files) {
                byte[] content = store.readBytes(file.path());
                int number = ByteBuffer.wrap(content).getInt();
                assertThat(Arrays.mismatch(content, Victim.content(number)))
                        .as(file.path())
                        .isEqualTo(-1);
                if (file.path().startsWith("d/")) {
                    assertThat(number).isBetween(acknowledged - 2, acknowledged + 1);
                }
            }
            assertLogIsWholeUpTo(store.readBytes("log"), first, acknowledged);

            caughtStaging += stagingFiles().isEmpty() ? 0 : 1;
            for (String path : List.of("d/probe", "incoming/probe", "log")) {
                store.writeString(path, "");
                store.delete(path);
            }
            // So that the writer finds the folder, and takes the short way for a small new file.
            store.writeString("incoming/sub/keep", "");
            // An empty one is given a minute, in case its writer has yet to lock it.
            assertThat(stagingFiles()).allSatisfy(file -> assertThat(file).isEmptyFile());
        }
        System.out.println(KILLS + " kills, " + caughtStaging + " with a staging file left");
    }

    private int writeUntilKilled(int first, Random random) throws IOException {
        ProcessBuilder writer = ChildJvm.command(Victim.class, "128m", root, first);
        writer.command().set(writer.command().indexOf("-cp") + 1, CORE_ONLY);
        try (ChildJvm child = ChildJvm.start(writer)) {
            int acknowledged = first + 2 + random.nextInt(10);
            child.await(String.valueOf(acknowledged));
            // Work of a random length, so that the kill does not always land just after an acknowledgement.
            random.nextBytes(new byte[random.nextInt(4_000_000)]);
            child.kill();
            for (String line = child.readLine(); line != null; line = child.readLine()) {
                acknowledged = Integer.parseInt(line);
            }
            return acknowledged;
        }
    }

    /** Only the append that was never acknowledged may be cut short. */
    private static void assertLogIsWholeUpTo(byte[] log, int first, int acknowledged) {
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        IntStream.rangeClosed(first, acknowledged).forEach(number -> expected.writeBytes(Victim.content(number)));
        assertThat(log.length).isGreaterThanOrEqualTo(expected.size());
        expected.writeBytes(Victim.content(acknowledged + 1));
        assertThat(Arrays.mismatch(log, expected.toByteArray())).isIn(-1, log.length);
    }

    @Test
    void cleaningUpTakesADeadWritersFileAndSparesALiveOnes() throws Exception {
        newStore().writeString("d/other", "");
        try (ChildJvm live = ChildJvm.start(ChildJvm.command(Worker.class, "64m", "hold", root));
                ChildJvm dead = ChildJvm.start(ChildJvm.command(Worker.class, "64m", "hold", root))) {
            live.await("ready");
            dead.await("ready");
            dead.kill();
            for (Path file : stagingFiles()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            }
            assertThat(stagingFiles()).hasSize(2);
            assertThat(newStore().list("d")).hasSize(1);

            newStore().writeString("d/other", "");
            assertThat(stagingFiles()).hasSize(1);
            newStore().deleteAll("");
            live.go();
            live.finish();
        }
        assertThat(newStore().readBytes("d/held")).isEqualTo(Victim.content(7));
    }
}
