package io.github.resourcestore.backend.disk;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

class NewFilesTest {
    @TempDir
    Path root;

    @Test
    void aFileThatIsMadeAgainAtOnceHasAnotherVersion() throws IOException {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(root, false));
        List<String> versions = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            versions.add(store.writeString("a", "x").version());
            assertThat(store.stat("a").orElseThrow().version()).isEqualTo(versions.get(i));
            Files.delete(root.resolve("a"));
        }
        assertThat(versions).doesNotHaveDuplicates();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It is about POSIX modes")
    void aPrivateFileThatTakesTheNameMeanwhileKeepsItsMode() throws IOException {
        AlteredFileSystem disk = new AlteredFileSystem(root.getFileSystem());
        ResourceStore store = new DefaultResourceStore(new DiskBackend(disk.wrap(root)));
        store.writeString("first", "");
        disk.before = (call, file) -> {
            if (file.toString().contains("-staging-") && !Files.exists(root.resolve("a"))) {
                Files.createFile(
                        root.resolve("a"),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
        };
        store.writeString("a", "secret");
        assertThat(root.resolve("a")).hasContent("secret");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(root.resolve("a"))))
                .isEqualTo("rw-------");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "An open file cannot be removed there")
    void aStagingFileThatIsCleanedUpJustBeforeTheLockIsMadeAgain() throws IOException {
        AlteredFileSystem disk = new AlteredFileSystem(root.getFileSystem());
        ResourceStore store = new DefaultResourceStore(new DiskBackend(disk.wrap(root)));
        store.writeString("first", "");
        List<Path> removed = new ArrayList<>();
        disk.before = (call, file) -> {
            if (file.endsWith(".resource-store-lock") && removed.isEmpty()) {
                try (Stream<Path> entries = Files.list(root)) {
                    entries.filter(entry -> entry.toString().contains("-staging-"))
                            .forEach(removed::add);
                }
                for (Path staged : removed) {
                    Files.delete(staged);
                }
            }
        };

        store.writeString("a", "content");

        assertThat(removed).hasSize(1);
        assertThat(root.resolve("a")).hasContent("content");
    }

    @Test
    void aRootThatWasRemovedIsMadeAgain() throws IOException {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(root.resolve("store"), false));
        store.writeString("a", "1");
        store.writeString("b", "1");
        FileSystemUtils.deleteRecursively(root.resolve("store"));

        store.writeString("b", "2");

        assertThat(store.readString("b")).isEqualTo("2");
    }

    @Test
    void aFileThatIsReplacedAtOnceHasAnotherVersion() {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(root, false));
        List<String> versions = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            versions.add(store.writeString("a", "x").version());
            assertThat(store.stat("a").orElseThrow().version()).isEqualTo(versions.get(i));
        }
        assertThat(versions).doesNotHaveDuplicates();
    }
}
