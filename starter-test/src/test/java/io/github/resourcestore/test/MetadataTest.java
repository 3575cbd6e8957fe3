package io.github.resourcestore.test;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;

class MetadataTest {
    private static final WriteOption OWNER = WriteOption.metadata("owner", "accounts");

    @AutoClose("reset")
    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @Test
    void theAssertionsPassOnWhatIsStored() {
        store.writeString("a.bin", "", WriteOption.contentType("image/png"), OWNER);
        store.given("b.txt", "");
        assertThat(store).file("a.bin").hasContentType("image/png").hasMetadata("owner", "accounts");
        assertThat(store).file("b.txt").hasContentType("text/plain");
        assertThat(store.operations()).hasSize(1);
    }

    @Test
    void theAssertionsSayWhatIsThereInstead() {
        store.given("a.txt", "", OWNER);
        store.given("b.txt", new byte[0], WriteOption.contentType("text/csv"));
        assertThatThrownBy(() -> assertThat(store).file("b.txt").hasContentType("text/plain"))
                .hasMessageStartingWith(
                        "Expected file 'b.txt' to have the content type 'text/plain', but it has 'text/csv'.");
        assertThatThrownBy(() -> assertThat(store).file("a.txt").hasMetadata("owner", "sales"))
                .hasMessageStartingWith(
                        "Expected file 'a.txt' to have the metadata owner = 'sales', but it is 'accounts'.");
        assertThatThrownBy(() -> assertThat(store).file("a.txt").hasMetadata("user", "accounts"))
                .hasMessageContaining("but its keys are owner.");
        assertThatThrownBy(() -> assertThat(store).file("b.txt").hasMetadata("owner", ""))
                .hasMessageContaining("but it has no custom metadata.");
    }

    @Test
    void readingMetadataAndPagingAreLoggedAndFaulted() {
        store.givenAnswer("a.txt", path -> new byte[1]);
        assertThat(store.metadata("a.txt").contentType()).isEqualTo("text/plain");
        assertThat(store.findAfter("*", "")).isEmpty();
        store.on(OperationType.STAT, "a.txt").fail();
        assertThatThrownBy(() -> store.metadata("a.txt")).isInstanceOf(ResourceStoreException.class);
        assertThat(store.operations())
                .extracting(Operation::type)
                .containsExactly(OperationType.STAT, OperationType.LIST, OperationType.STAT);
    }

    @Test
    void anAppendToAnAnswerKeepsItsOptions() {
        store.givenAnswer("a", path -> new byte[1]);
        store.writeString("a", "b", APPEND, OWNER);
        assertThat(store).file("a").hasMetadata("owner", "accounts");
    }

    @Test
    void aSeedFolderBringsItsMetadata(@TempDir Path folder) {
        new DefaultResourceStore(new DiskBackend(folder)).writeString("a", "", OWNER);
        store.givenAll(folder.toUri().toString());
        assertThat(store).file("a").hasMetadata("owner", "accounts");
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "mount", "disk"})
    void aSweepRestoresIt(String kind, @TempDir Path folder) {
        CapturingResourceStore swept =
                kind.equals("disk") ? CapturingResourceStore.over(new DiskBackend(folder)) : store;
        swept.given("a", "same", OWNER);
        if (kind.equals("mount")) {
            swept.mount(folder);
        }
        swept.sweepFaults(
                () -> swept.writeString(
                        "a",
                        "same",
                        WriteOption.metadata(
                                "previous", swept.metadata("a").custom().get("owner"))),
                outcome -> assertThat(swept.metadata("a").custom()).containsValue("accounts"));
        assertThat(swept.metadata("a").toOptions()).containsExactly(OWNER);
    }

    @Test
    void onAMountItFollowsAPlainRenameAndGoesWithAPlainDelete() throws IOException {
        Path folder = Path.of("/metadata-test");
        store.mount(folder);
        store.writeString("a", "", OWNER);
        Files.move(folder.resolve("a"), folder.resolve("b"));
        assertThat(store).file("b").hasMetadata("owner", "accounts");
        Files.delete(folder.resolve("b"));
        Files.createFile(folder.resolve("b"));
        assertThat(store.metadata("b").custom()).isEmpty();
    }

    @Nested
    @ResourceStoreTest
    class AcrossResets {
        @BeforeAll
        static void setUp(@Autowired CapturingResourceStore shared) {
            shared.given("a", "", OWNER);
        }

        @RepeatedTest(2)
        void eachTestStartsFromTheSeededMetadata(@Autowired CapturingResourceStore shared) {
            assertThat(shared).file("a").hasMetadata("owner", "accounts");
            shared.copy("a", "a", WriteOption.metadata("owner", "sales"));
        }
    }
}
