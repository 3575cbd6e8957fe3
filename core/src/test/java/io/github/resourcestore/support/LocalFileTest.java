package io.github.resourcestore.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LocalFileTest {

    private final ResourceStore store = new DefaultResourceStore(new MemoryBackend());
    private final List<Path> given = new ArrayList<>();

    @Test
    void whatTheHandlerLeavesIsCommittedAndItsFolderGoes() {
        ResourceInfo info = store.scoped("d").writeViaLocalFile("x\\a+b (1).txt", file -> {
            given.add(file);
            assertThat(file.getParent()).isEmptyDirectory();
            Files.writeString(file, "text");
            Files.writeString(file.resolveSibling("lock"), "");
        });

        assertThat(info.path()).isEqualTo("x/a+b (1).txt");
        assertThat(store.find("**").map(file -> store.readString(file.path()))).containsExactly("text");
        assertThat(given.get(0)).hasFileName("a+b (1).txt");
        assertThat(given.get(0).getParent()).doesNotExist();
    }

    @Test
    void aHandlerThatThrowsChangesNothing() {
        store.writeString("a", "old");

        assertThatThrownBy(() -> store.writeViaLocalFile("a", file -> {
                    given.add(Files.writeString(file, "half"));
                    throw new IOException("broke");
                }))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContainingAll("'a'", "broke");

        assertThat(store.readString("a")).isEqualTo("old");
        assertThat(given.get(0).getParent()).doesNotExist();
    }

    @Test
    void leavingNoFileIsAnErrorThatSaysWhatWasLeft() {
        assertThatThrownBy(() ->
                        store.writeViaLocalFile("db", file -> Files.writeString(file.resolveSibling("db.mv"), "")))
                .hasMessageEndingWith(
                        "the handler left no file at the path that it was given; its folder holds [db.mv]");
        assertThatThrownBy(() -> store.writeViaLocalFile("db", Files::createDirectory))
                .hasMessageContaining("left no file");
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void aWriteThatCannotSucceedNeverCallsTheHandler() {
        store.writeString("a", "old");

        assertThatThrownBy(() -> store.writeViaLocalFile("a", given::add, WriteOption.CREATE_NEW))
                .isInstanceOf(ResourceConflictException.class);
        assertThatThrownBy(() -> store.writeViaLocalFile("../a", given::add))
                .isInstanceOf(InvalidResourcePathException.class);
        assertThat(given).isEmpty();
    }

    @Test
    void aResourceNamesTheRemedyForReadingAndForWriting() {
        assertThatThrownBy(store.resource("a")::getFile)
                .hasMessageContainingAll(
                        "To read a real file, use ResourceStore.withLocalCopy",
                        "To write one, use ResourceStore.writeViaLocalFile");
    }
}
