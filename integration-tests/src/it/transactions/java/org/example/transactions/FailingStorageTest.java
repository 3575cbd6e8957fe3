package org.example.transactions;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.test.OperationType.DELETE;
import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.Operations;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepCheck;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The view when the storage, the caller or the thread fails. */
@ExtendWith({ResourceStoreExtension.class, OutputCaptureExtension.class})
class FailingStorageTest {
    private final Database database = Database.JDBC;
    private final CapturingResourceStore store;
    private final ResourceStore files;

    FailingStorageTest(CapturingResourceStore store) {
        this.store = store;
        this.files = store.transactional();
        store.given("old", "old");
    }

    /** Gives a document a new file. */
    private void replace(ResourceStore through) {
        database.clear();
        database.commit(() -> database.insert("old"));
        database.commit(() -> {
            String path = UUID.randomUUID().toString();
            database.clear();
            database.insert(path);
            through.writeString(path, "new");
            through.delete("old");
        });
    }

    @Test
    void theSweepFindsARowWithoutItsFileOnlyOnThePlainStore() {
        SweepCheck eachRowHasItsFile = outcome -> assertThat(store.pathsOf("*")).containsAll(database.rows());

        assertThat(store.sweepFaults(() -> replace(files), eachRowHasItsFile).cases())
                .isGreaterThan(10);
        assertThatThrownBy(() -> store.sweepFaults(() -> replace(store), eachRowHasItsFile))
                .hasMessageContaining("delete 'old', failed after its commit");
    }

    @Test
    void oneFailureNeverCostsTheOldContent() {
        store.given("source", "copied");
        Map<String, Runnable> changes = Map.of(
                "new",
                () -> files.writeString("old", "new"),
                "streamed",
                () -> files.write("old", out -> out.write("streamed".getBytes(UTF_8))),
                "old+",
                () -> files.writeString("old", "+", APPEND),
                "copied",
                () -> files.move("source", "old"));

        changes.forEach((content, change) -> store.sweepFaults(() -> database.commit(change), outcome -> {
            if (!outcome.isPersistent()) {
                assertThat(store).file("old").hasContent(outcome.succeeded() ? content : "old");
            }
        }));
    }

    @Test
    void anUndoThatFailsIsLoggedAndTheOthersGoOn(CapturedOutput output) {
        store.on(DELETE, "b").fail();

        database.rollBack(() -> List.of("a", "b", "c").forEach(path -> files.writeString(path, path)));

        assertThat(store).hasOnlyFiles("old", "b");
        assertThat(output).contains("Could not undo the write to 'b' in store [memory:]");
    }

    @Test
    void aLateDeleteThatFailsIsLoggedAndTheOthersGoOn(CapturedOutput output) {
        store.given("other", "");
        store.on(DELETE, "old").fail();

        database.commit(() -> files.deleteAll(""));

        assertThat(store).hasOnlyFiles("old");
        assertThat(output).contains("Could not delete 'old' in store [memory:] after its transaction was committed");
    }

    @Test
    void aRivalThatComesJustBeforeTheOldFileIsPutBackWins() {
        store.on(WRITE, "old").nth(2).run(() -> store.given("old", "rival"));

        database.rollBack(() -> files.writeString("old", "new"));

        assertThat(store).file("old").hasContent("rival");
    }

    @Test
    void aStreamThatIsStillOpenFailsTheCommit() {
        database.clear();
        List<OutputStream> open = new ArrayList<>();

        assertThatThrownBy(() -> database.commit(() -> {
                    database.insert("late");
                    open.add(files.newOutputStream("late"));
                }))
                .hasMessageContaining("the stream that writes 'late' in store [memory:] is still open");

        assertThat(database.rows()).isEmpty();
        assertThatIOException()
                .isThrownBy(open.get(0)::close)
                .withMessageContaining("the transaction in which the stream was opened has ended");
        assertThat(store).hasOnlyFiles("old");
    }

    @Test
    void aReadOnlyStoreRefusesAndLogsAsEver() {
        CapturingResourceStore readOnly = CapturingResourceStore.inMemory(StoreSettings.DEFAULTS.withReadOnly(true));

        database.commit(() ->
                assertThatThrownBy(() -> readOnly.transactional().delete("a")).hasMessageContaining("read-only"));

        assertThat(readOnly).hasOperationsExactly(Operations.delete("a").failed());
    }

    @Test
    void manyAppendsKeepOneCopy() {
        database.rollBack(() -> IntStream.range(0, 100).forEach(i -> files.writeString("old", "+", APPEND)));

        assertThat(store.operations())
                .filteredOn(operation -> operation.type() == OperationType.READ)
                .hasSize(1);
        assertThat(store).file("old").hasContent("old");
    }

    /** The JVM of these tests has a heap of 256 MB. */
    @Test
    void moreThanTheHeapIsKeptAsideAndCleanedUpEvenAfterAnInterrupt(@TempDir Path folder) throws IOException {
        ResourceStore disk = Storage.DISK.empty(folder);
        List<String> paths = List.of("a", "b", "c");
        byte[] block = new byte[1 << 20];
        for (String path : paths) {
            Arrays.fill(block, (byte) path.charAt(0));
            disk.write(path, out -> {
                for (int i = 0; i < 100; i++) {
                    out.write(block);
                }
            });
        }

        database.rollBack(() -> {
            paths.forEach(path -> disk.transactional().writeString(path, "small"));
            Thread.currentThread().interrupt();
        });

        assertThat(Thread.interrupted()).isTrue();
        for (String path : paths) {
            try (InputStream end = disk.newInputStream(path, (100 << 20) - 2, 9)) {
                assertThat(end).hasContent(path + path);
            }
        }
        assertThat(new File(System.getProperty("java.io.tmpdir")).list()).noneMatch(name -> name.endsWith(".kept"));
        File[] descriptors = new File("/proc/self/fd").listFiles();
        for (File descriptor : descriptors == null ? new File[0] : descriptors) {
            if (Files.isSymbolicLink(descriptor.toPath())) {
                assertThat(catchThrowable(() -> assertThat(Files.readSymbolicLink(descriptor.toPath())
                                        .toString())
                                .doesNotContain(".kept")))
                        .satisfiesAnyOf(
                                none -> assertThat(none).isNull(),
                                closedMeanwhile -> assertThat(closedMeanwhile).isInstanceOf(IOException.class));
            }
        }
    }
}
