package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** For a user id without an account, as in a container, the JVM takes "?" for the home folder. */
@EnabledOnOs(OS.LINUX)
class NoHomeIT {

    @Test
    void aReplacementLeavesNothingInTheWorkingDirectory(@TempDir Path work, @TempDir Path temp, @TempDir Path root)
            throws Exception {
        ProcessBuilder command =
                ChildJvm.command(Replacement.class, "64m", root).directory(work.toFile());
        command.command().add(1, "-Duser.home=?");
        command.command().add(1, "-Djava.io.tmpdir=" + temp);
        command.environment().remove("XDG_CACHE_HOME");

        assertThat(ChildJvm.run(command)).endsWith("JNA was loaded: true");

        assertThat(root.resolve("a")).hasContent("new");
        assertThat(work).isEmptyDirectory();
        assertThat(temp).isEmptyDirectory();
    }

    static final class Replacement {
        public static void main(String[] args) throws IOException {
            ResourceStore store = new DefaultResourceStore(new DiskBackend(Path.of(args[0])));
            store.writeBytes("a", new byte[2 << 20]);
            Files.setPosixFilePermissions(Path.of(args[0], "a"), PosixFilePermissions.fromString("rw-rw----"));
            store.writeString("a", "new");
            System.out.println("JNA was loaded: " + Boolean.getBoolean("jna.loaded"));
        }
    }
}
