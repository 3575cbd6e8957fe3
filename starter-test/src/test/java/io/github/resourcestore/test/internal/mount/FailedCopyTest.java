package io.github.resourcestore.test.internal.mount;

import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.unit.DataSize;

/** A copy that fails halfway on a mount leaves what the JDK's own would. */
@ExtendWith(ResourceStoreExtension.class)
class FailedCopyTest {
    private static final Path FOLDER = Path.of("failed-copy").toAbsolutePath();
    private static final Path TARGET = FOLDER.resolve("target");

    private final CapturingResourceStore store;
    private final Path real;

    FailedCopyTest(CapturingResourceStore store, @TempDir Path temp) throws IOException {
        this.store = store;
        this.real = Files.write(temp.resolve("upload"), new byte[100]);
        store.mount(FOLDER);
        store.given("source", new byte[100]);
        store.given("target", new byte[60]);
    }

    @Test
    void aFullDiskCostsTheOldFile() {
        store.setCapacity(DataSize.ofBytes(199));

        assertThatIOException()
                .isThrownBy(() -> Files.copy(FOLDER.resolve("source"), TARGET, REPLACE_EXISTING))
                .withMessageContaining("No space left");
        assertThat(store).hasOnlyFiles("source");
    }

    @Test
    void theRoomOfTheOldFileIsFreeForTheCopy() throws IOException {
        store.setCapacity(DataSize.ofBytes(200));

        Files.copy(FOLDER.resolve("source"), TARGET, REPLACE_EXISTING);

        assertThat(store.bytesOf("target")).hasSize(100);
    }

    @Test
    void withoutLeaveToReplaceTheTargetStays() {
        store.setCapacity(DataSize.ofBytes(199));

        assertThatThrownBy(() -> Files.copy(FOLDER.resolve("source"), TARGET))
                .isInstanceOf(FileAlreadyExistsException.class);
        assertThat(store.bytesOf("target")).hasSize(60);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterBytesFiresOnACopyOrAMoveIntoAMount(boolean move) {
        store.on(WRITE, "target").afterBytes(10).fail();

        assertThatIOException().isThrownBy(() -> {
            if (move) {
                Files.move(real, TARGET, REPLACE_EXISTING);
            } else {
                Files.copy(real, TARGET, REPLACE_EXISTING);
            }
        });

        assertThat(store).hasOnlyFiles("source");
        assertThat(store.operations())
                .singleElement()
                .extracting(Operation::bytes)
                .isEqualTo(10L);
        assertThat(real).hasSize(100);
    }

    @Test
    void aRenameIntoAMountThatFailsChangesNothing() {
        store.on(WRITE, "target").afterBytes(10).fail();

        assertThat(real.toFile().renameTo(TARGET.toFile())).isFalse();

        assertThat(store.bytesOf("target")).hasSize(60);
        assertThat(real).hasSize(100);
    }

    @Test
    void afterBytesFiresOnACopyOutOfAMountAndSparesTheRealTarget() {
        store.on(READ, "source").afterBytes(10).fail();

        assertThatIOException().isThrownBy(() -> Files.copy(FOLDER.resolve("source"), real, REPLACE_EXISTING));

        assertThat(real).hasSize(100);
    }

    @Test
    void aCopyOntoAnotherNameOfItsSourceDoesNothing() throws IOException {
        Files.createLink(FOLDER.resolve("alias"), TARGET);
        store.setCapacity(DataSize.ofBytes(0));

        Files.copy(FOLDER.resolve("alias"), TARGET, REPLACE_EXISTING);

        assertThat(store.bytesOf("target")).hasSize(60);
    }
}
