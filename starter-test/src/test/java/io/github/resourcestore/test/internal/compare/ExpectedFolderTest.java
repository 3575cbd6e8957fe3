package io.github.resourcestore.test.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ExpectedFolderTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @TempDir
    Path temp;

    private Path expected;

    @BeforeEach
    void createTrees() throws IOException {
        expected = Files.createDirectories(temp.resolve("expected"));
        Files.writeString(expected.resolve("same"), "same");
        Files.writeString(expected.resolve("changed"), "old\n");
        Files.writeString(expected.resolve("d"), "missing");
        store.given("out/same", "same");
        store.given("out/changed", "new\n");
        store.given("out/d/extra", "");
    }

    private void update(Path folder, Map<String, String> environment) {
        new ExpectedFolder(folder, store.scoped("out")).update(environment);
    }

    @Test
    void everyDifferenceIsReportedAtOnce() {
        assertThatThrownBy(() -> assertThat(store).directory("out").matches(expected))
                .hasMessageContainingAll(
                        "Missing:\n  'd'\nExtra:\n  'd/extra'\nChanged:\n  'changed'",
                        "- old\\n\n  + new\\n",
                        ExpectedFolder.UPDATE_PROPERTY);
    }

    @Test
    void nothingMatchesNothing() {
        assertThatThrownBy(() -> assertThat(store).directory("uot"))
                .hasMessageContainingAll("directory 'uot' to hold files", "'out/same'");
        assertThatThrownBy(() -> assertThat(store).directory("out").matches(temp.resolve("typo")))
                .hasMessageContaining("typo does not exist");
    }

    @Test
    void anUpdateRewritesTheFolderAndNothingElse() throws IOException {
        Path sibling = Files.createLink(temp.resolve("sibling"), expected.resolve("changed"));

        update(expected, Map.of());

        assertThat(store).directory("out").matches(expected);
        assertThat(expected.toFile().list()).containsExactlyInAnyOrder("same", "changed", "d");
        assertThat(sibling).hasContent("old");
    }

    @Test
    void thePropertyAsksForAnUpdate() {
        System.setProperty(ExpectedFolder.UPDATE_PROPERTY, "true");
        Throwable failure =
                catchThrowable(() -> assertThat(store).directory("out").matches(expected));
        System.clearProperty(ExpectedFolder.UPDATE_PROPERTY);

        if (System.getenv("CI") != null) {
            assertThat(failure).hasMessageContaining("CI is set");
        } else {
            assertThat(failure).isNull();
            assertThat(expected.resolve("changed")).hasContent("new");
        }
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void anUpdateIsRefusedOnABuildServerInARepositoryAndThroughLinks() throws IOException {
        assertThatThrownBy(() -> update(expected, Map.of("CI", "true"))).hasMessageContaining("CI is set");
        Files.createDirectory(temp.resolve(".git"));
        assertThatThrownBy(() -> update(temp, Map.of())).hasMessageContaining("Git repository");
        Path nested = Files.createDirectories(expected.resolve("project/.git"));
        assertThatThrownBy(() -> update(expected, Map.of())).hasMessageContaining("Git repository");
        Files.delete(nested);
        Files.createSymbolicLink(expected.resolve("link"), temp);
        assertThatThrownBy(() -> update(expected, Map.of())).hasMessageContaining("symbolic link");
        assertThat(expected.resolve("changed")).hasContent("old");
    }
}
