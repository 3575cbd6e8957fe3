package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A hard link gives a guarded file a second name, in a place that tests may change. */
@ExtendWith(ResourceStoreExtension.class)
class GuardedHardLinkTest {
    private final Path guarded = Path.of("guarded-" + UUID.randomUUID()).toAbsolutePath();
    private final Path link = Path.of("target/link-" + UUID.randomUUID());

    private CapturingResourceStore store;

    @BeforeEach
    void guard(CapturingResourceStore given) throws IOException {
        store = given;
        Files.writeString(guarded, "real");
        store.forbidRealWrites();
    }

    @AfterEach
    void removeBothNames() throws IOException {
        store.forbidRealWrites(guarded);
        Files.delete(guarded);
        Files.deleteIfExists(link);
    }

    private void assertThatTheTestFails() {
        assertThatThrownBy(store::verifyClean)
                .hasMessageContainingAll(
                        "changed through a hard link",
                        guarded.getFileName() + "', at " + getClass().getName());
        store.reset();
    }

    @Test
    void readingAndRemovingTheLinkAreFree() throws IOException {
        Files.createLink(link, guarded);

        assertThat(link).hasContent("real");
        Files.delete(link);

        store.verifyClean();
    }

    @Test
    void soIsAWriteThatTheTestHasAllowedSince() throws IOException {
        Files.createLink(link, guarded);
        store.forbidRealWrites(guarded);

        Files.writeString(guarded, "allowed");

        store.verifyClean();
        assertThat(link).hasContent("allowed");
    }

    @Test
    void aWriteThroughTheLinkFailsTheTest() throws IOException {
        Files.writeString(Files.createLink(link, guarded), "changed");

        assertThatTheTestFails();
    }

    @Test
    void soDoesAnAppendByAMountedStore(@TempDir Path temp) throws IOException {
        assumeTrue(
                Files.getFileStore(temp).equals(Files.getFileStore(guarded)),
                "A hard link cannot lead to another volume");
        store.mount(temp);
        Files.createLink(temp.resolve("a"), guarded);

        store.writeString("a", "more", WriteOption.APPEND);

        assertThatTheTestFails();
    }
}
