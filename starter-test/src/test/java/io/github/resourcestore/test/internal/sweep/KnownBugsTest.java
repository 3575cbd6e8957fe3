package io.github.resourcestore.test.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepAction;
import io.github.resourcestore.test.SweepCheck;
import io.github.resourcestore.test.SweepOutcome;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Well-known file bugs, each beside its fix. The sweep must catch every bug and pass every fix. docs/guides/testing-failures.md lists them. */
@ExtendWith(ResourceStoreExtension.class)
class KnownBugsTest {
    private static final Path FOLDER = Path.of("known-bugs").toAbsolutePath();
    private static final Path SOURCE = FOLDER.resolve("source");
    private static final Path TARGET = FOLDER.resolve("target");
    private static final Path TEMP = FOLDER.resolve("target.tmp");
    private static final String OLD = "old content";
    private static final String NEW = "new content\nin two lines\n";

    private final CapturingResourceStore store;

    KnownBugsTest(CapturingResourceStore store) {
        this.store = store;
    }

    @BeforeEach
    void setUp() {
        store.mount(FOLDER);
        store.given("source", NEW);
        store.given("target", OLD);
    }

    private void sweep(SweepAction bug, SweepAction fix, SweepCheck check, String complaint) {
        assertThatThrownBy(() -> store.sweepFaults(bug, check))
                .hasMessageMatching("(?s)\\d+ of \\d+ sweep cases failed.*")
                .hasMessageContaining(complaint);
        assertThat(store.sweepFaults(fix, check).cases()).isPositive();
    }

    private void isOldOrNew(SweepOutcome outcome) {
        assertThat(store).file("target").content().isIn(outcome.succeeded() ? List.of(NEW) : List.of(OLD, NEW));
    }

    private void isNewAfterSuccess(SweepOutcome outcome) {
        if (outcome.succeeded()) {
            assertThat(store).file("target").hasContent(NEW);
        }
    }

    private static void replace(String content) throws IOException {
        Files.move(Files.writeString(TEMP, content), TARGET, ATOMIC_MOVE);
    }

    @Test
    void truncatingInPlace() {
        sweep(
                () -> Files.writeString(TARGET, NEW),
                () -> replace(NEW),
                this::isOldOrNew,
                "write 'target', failed in mid-stream");
    }

    @Test
    void deletingBeforeWriting() {
        sweep(
                () -> {
                    Files.delete(TARGET);
                    replace(NEW);
                },
                () -> replace(NEW),
                this::isOldOrNew,
                "Expected file 'target' to exist");
    }

    @Test
    void copyingOverTheOnlyGoodFile() {
        sweep(
                () -> Files.copy(SOURCE, TARGET, REPLACE_EXISTING),
                () -> Files.move(Files.copy(SOURCE, TEMP, REPLACE_EXISTING), TARGET, ATOMIC_MOVE),
                this::isOldOrNew,
                "copy 'source' to 'target', failed in mid-stream");
    }

    @Test
    void aSwallowedPrintWriterError() {
        sweep(
                () -> {
                    try (PrintWriter out = new PrintWriter(TARGET.toFile(), UTF_8)) {
                        out.print(NEW);
                    }
                },
                () -> {
                    PrintWriter out = new PrintWriter(TARGET.toFile(), UTF_8);
                    try (out) {
                        out.print(NEW);
                    }
                    if (out.checkError()) {
                        throw new IOException("could not write " + TARGET);
                    }
                },
                this::isNewAfterSuccess,
                "The action returned normally");
    }

    @Test
    void anIgnoredRenameToResult() {
        // On Windows, renameTo would fail each time.
        store.delete("target");

        sweep(
                () -> SOURCE.toFile().renameTo(TARGET.toFile()),
                () -> Files.move(SOURCE, TARGET, ATOMIC_MOVE),
                this::isNewAfterSuccess,
                "move 'source' to 'target', failed at its start");
    }

    @Test
    void anIgnoredDeleteResult() {
        sweep(
                () -> TARGET.toFile().delete(),
                () -> Files.delete(TARGET),
                outcome -> assertThat(outcome.succeeded() && store.exists("target"))
                        .isFalse(),
                "delete 'target', failed at its start");
    }

    @Test
    void aCloseThatAnExceptionSkips() {
        sweep(
                () -> {
                    OutputStream out = new FileOutputStream(TARGET.toFile());
                    out.write(NEW.getBytes(UTF_8));
                    out.close();
                },
                () -> {
                    try (OutputStream out = new FileOutputStream(TARGET.toFile())) {
                        out.write(NEW.getBytes(UTF_8));
                    }
                },
                this::isNewAfterSuccess,
                "1 stream was never closed");
    }

    @Test
    void theSameOnTheStoresOwnStream() {
        sweep(
                () -> {
                    OutputStream out = store.newOutputStream("target");
                    out.write(NEW.getBytes(UTF_8));
                    out.close();
                },
                () -> {
                    try (OutputStream out = store.newOutputStream("target")) {
                        out.write(NEW.getBytes(UTF_8));
                    }
                },
                this::isOldOrNew,
                "1 stream was never closed");
    }

    @Test
    void aCloseWhoseErrorIsSwallowed() {
        sweep(
                () -> {
                    Writer out = Files.newBufferedWriter(TARGET);
                    try {
                        out.write(NEW);
                    } finally {
                        try {
                            out.close();
                        } catch (IOException ex) {
                            // Closing "quietly" hides the last flush.
                        }
                    }
                },
                () -> {
                    try (Writer out = Files.newBufferedWriter(TARGET)) {
                        out.write(NEW);
                    }
                },
                this::isNewAfterSuccess,
                "The action returned normally");
    }

    @Test
    void aHalfWrittenFileThatARetryTakesForDone() throws IOException {
        Files.delete(TARGET);
        sweep(
                () -> twice(() -> {
                    if (!Files.exists(TARGET)) {
                        Files.writeString(TARGET, NEW);
                    }
                }),
                () -> twice(() -> {
                    if (!Files.exists(TARGET)) {
                        replace(NEW);
                    }
                }),
                this::isNewAfterSuccess,
                "failed in mid-stream, once");
    }

    @Test
    void aRetriedAppendThatAddsItsLinesTwice() {
        sweep(
                () -> twice(() -> Files.writeString(TARGET, NEW, APPEND)),
                () -> {
                    String whole = Files.readString(TARGET) + NEW;
                    twice(() -> replace(whole));
                },
                outcome -> {
                    if (outcome.succeeded()) {
                        assertThat(store).file("target").hasContent(OLD + NEW);
                    }
                },
                "The action returned normally");
    }

    private static void twice(SweepAction step) throws Exception {
        try {
            step.run();
        } catch (IOException ex) {
            step.run();
        }
    }

    @Test
    void anUnreadableFileTakenForAMissingOne() {
        sweep(
                () -> replace((Files.exists(TARGET) ? Files.readString(TARGET) : "") + NEW),
                () -> {
                    String before;
                    try {
                        before = Files.readString(TARGET);
                    } catch (NoSuchFileException ex) {
                        before = "";
                    }
                    replace(before + NEW);
                },
                outcome -> assertThat(store).file("target").content().startsWith(OLD),
                "stat 'target', failed at its start");
    }

    @Test
    void aFailedReadThatAScannerTakesForTheEnd() {
        sweep(
                () -> replace(scan(false)),
                () -> replace(scan(true)),
                this::isOldOrNew,
                "read 'source', failed in mid-stream");
    }

    private static String scan(boolean carefully) throws IOException {
        try (Scanner lines = new Scanner(new FileInputStream(SOURCE.toFile()), UTF_8)) {
            StringBuilder text = new StringBuilder();
            while (lines.hasNextLine()) {
                text.append(lines.nextLine()).append('\n');
            }
            if (carefully && lines.ioException() != null) {
                throw lines.ioException();
            }
            return text.toString();
        }
    }

    @Test
    void deletingTheSourceInAFinallyBlock() {
        sweep(
                () -> {
                    try {
                        replace(Files.readString(SOURCE));
                    } finally {
                        Files.delete(SOURCE);
                    }
                },
                () -> {
                    replace(Files.readString(SOURCE));
                    Files.delete(SOURCE);
                },
                outcome -> assertThat(store)
                        .file(store.exists("source") ? "source" : "target")
                        .hasContent(NEW),
                "Expected file 'target' to have the given content");
    }

    @Test
    void aTemporaryFileThatAFailureLeavesBehind() {
        sweep(
                () -> replace(NEW),
                () -> {
                    try {
                        replace(NEW);
                    } catch (IOException ex) {
                        Files.deleteIfExists(TEMP);
                        throw ex;
                    }
                },
                outcome -> {
                    if (!outcome.isPersistent()) {
                        assertThat(store).doesNotHaveFile("*.tmp");
                    }
                },
                "as a pattern it matches files");
    }

    @Test
    void aMarkerThatIsWrittenBeforeItsData() {
        sweep(
                () -> {
                    Files.createFile(FOLDER.resolve("done"));
                    replace(NEW);
                },
                () -> {
                    replace(NEW);
                    Files.createFile(FOLDER.resolve("done"));
                },
                outcome -> {
                    if (store.exists("done")) {
                        assertThat(store).file("target").hasContent(NEW);
                    }
                },
                "Expected file 'target' to have the given content");
    }

    @Test
    void aFailedListingTakenForAnEmptyFolder() {
        sweep(
                () -> {
                    String[] names = FOLDER.toFile().list();
                    replace(names == null ? "" : NEW);
                },
                () -> {
                    try (Stream<Path> files = Files.list(FOLDER)) {
                        replace(files.findAny().isEmpty() ? "" : NEW);
                    }
                },
                this::isOldOrNew,
                "list '', failed at its start");
    }
}
