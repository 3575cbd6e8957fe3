package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DiskLimitsIT {

    @TempDir
    Path root;

    @Test
    void aFileLargerThanTheHeapStreamsInAndOut() throws Exception {
        long mebibytes = Long.getLong("mebibytes", 100);

        assertThat(ChildJvm.run(ChildJvm.command(Worker.class, "64m", "stream", root, mebibytes)))
                .isEqualTo((mebibytes << 20) + " bytes, intact");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAClearErrorAndKeepsTheOldFile() throws Exception {
        // The mount is private to the child, and goes with it.
        List<String> onSmallDisk = List.of(
                "unshare", "-rm", "sh", "-c", "mount -t tmpfs -o size=1m tmpfs \"$0\" && exec \"$@\"", root.toString());
        ProcessBuilder probe = new ProcessBuilder(
                Stream.concat(onSmallDisk.stream(), Stream.of("true")).toList());
        assumeTrue(catchThrowable(() -> ChildJvm.run(probe)) == null, "A tmpfs cannot be mounted here");
        ProcessBuilder command = ChildJvm.command(Worker.class, "64m", "fill", root);
        command.command().addAll(0, onSmallDisk);
        command.environment().put("LC_ALL", "C");

        String full = ResourceStoreException.class.getName() + ": Cannot write 'a' in store [file:" + root
                + "]: No space left on device";
        assertThat(ChildJvm.run(command).lines()).containsExactly(full, full, full, "old", "[.resource-store-lock, a]");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void underAnAsciiLocaleTheErrorNamesItAndTheRemedy() throws Exception {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(root));
        store.writeString("é.txt", "old");
        store.writeString("d/plain.txt", "plain");
        ProcessBuilder command = ChildJvm.command(Worker.class, "64m", "accent", root);
        command.environment().put("LC_ALL", "C");

        List<String> results = ChildJvm.run(command).lines().toList();

        assertThat(results).hasSize(4).endsWith("plain");
        assertThat(results.subList(0, 3))
                .allSatisfy(error -> assertThat(error).contains("the locale of this JVM", "LC_ALL=C.UTF-8"));
        assertThat(store.readString("é.txt")).isEqualTo("old");
    }
}
