package io.github.resourcestore.sample;

import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.SweepResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;

@ResourceStoreTest(Archiver.class)
class ArchiverTest {

    @Autowired
    @Qualifier("inbox")
    CapturingResourceStore inbox;

    @Autowired
    CapturingResourceStore archive;

    @Autowired
    Archiver archiver;

    @Test
    void indexesEachDocument() {
        inbox.given("notes/a.txt", "one two\nthree\n");

        archiver.archive();

        assertThat(archive)
                .hasOnlyFiles("index.json", "bundle.zip")
                .file("index.json")
                .hasJsonContent("""
                [{"path": "notes/a.txt", "lines": 2, "words": 3,
                  "sha256": "6481b98de00b3b8c0eccd56b3877aa72d7cbb9c2b97142fa35f7177f9456926d"}]
                """);
    }

    @Test
    void bundlesTheBytesAsTheyWereSavedBeforeItWritesTheIndex() throws IOException {
        inbox.given("a.txt", "\uFEFFa\r\n");

        archiver.archive();

        assertThat(bundle()).containsOnly(Map.entry("a.txt", "\uFEFFa\r\n"));
        assertThat(archive).hasOperationsInOrder(write("bundle.zip"), write("index.json"));
        assertThat(inbox).hasNoWrites();
    }

    @Test
    void countsTheSameHoweverTheTextWasSaved() {
        inbox.given("plain.txt", "crème brûlée\nthé\n");
        inbox.given("mark.txt", "\uFEFFcrème brûlée\nthé\n");
        inbox.given("crlf.txt", "crème brûlée\r\nthé\r\n");
        inbox.given("cr.txt", "crème brûlée\rthé\r");
        inbox.given("utf16.txt", "crème brûlée\nthé\n".getBytes(UTF_16));

        assertThat(archiver.archive().documents())
                .hasSize(5)
                .extracting(Document::lines, Document::words)
                .containsOnly(tuple(2L, 3L));
    }

    @Test
    void bundlesAndHashesWhatIsNotTextAndSaysWhyItHasNoCounts() throws IOException {
        inbox.given("bad.txt", "café".getBytes(ISO_8859_1));
        inbox.given("good.txt", "fine");
        inbox.given("logo.png", new byte[] {(byte) 0x89, 'P', 'N', 'G'});

        assertThat(archiver.archive().documents())
                .allMatch(document -> document.sha256().length() == 64)
                .extracting(Document::path, Document::lines, Document::words)
                .containsExactly(
                        tuple("bad.txt", null, null), tuple("good.txt", 1L, 1L), tuple("logo.png", null, null));

        assertThat(archive)
                .file("errors.txt")
                .content()
                .contains(
                        "'bad.txt' is bundled without counts: it is not valid UTF-8",
                        "byte offset 3",
                        "windows-1252",
                        "'logo.png'");
        assertThat(bundle()).containsOnlyKeys("bad.txt", "good.txt", "logo.png");
    }

    @Test
    void readsEachFileOnce() {
        inbox.given("a.txt", "one");

        archiver.archive();

        assertThat(inbox.operations())
                .filteredOn(operation -> operation.type() == OperationType.READ)
                .hasSize(1);
    }

    @Test
    void reportsAFileThatBreaksOffAndGoesOn() throws IOException {
        inbox.given("bad.txt", "one two");
        inbox.given("good.txt", "fine");
        inbox.on(OperationType.READ, "bad.txt").afterBytes(3).fail();

        archiver.archive();

        assertThat(archive).file("errors.txt").content().contains("Cannot", "'bad.txt'");
        assertThat(bundle()).containsOnlyKeys("good.txt");
    }

    @Test
    void removesTheErrorsOfAnEarlierRun() {
        archive.given("errors.txt", "old news");
        inbox.given("a.txt", "fine");

        archiver.archive();

        assertThat(archive).doesNotHaveFile("errors.txt");
    }

    @Test
    void keepsTheLastArchiveWhenNothingCanBeRead() {
        archive.given("bundle.zip", "old");
        inbox.given("a.txt", "one");
        inbox.on(OperationType.READ, "a.txt").fail();

        assertThatThrownBy(archiver::archive).hasMessageContainingAll("no file of the inbox could be read", "'a.txt'");

        assertThat(archive).hasOnlyFiles("bundle.zip").file("bundle.zip").hasContent("old");
    }

    @Test
    void keepsTheLastArchiveWhenTheInboxIsEmpty() {
        archiver.archive();

        assertThat(archive).hasNoWrites();
    }

    @Test
    void neverLosesADocumentSilentlyWhateverFails() {
        inbox.given("a.txt", "one\n");
        inbox.given("b.txt", "two\n");

        SweepResult result = archive.sweepFaults(
                archiver::archive,
                outcome -> {
                    if (outcome.succeeded() || archive.exists("index.json")) {
                        String errors = archive.exists("errors.txt") ? archive.contentOf("errors.txt") : "";
                        assertThat(bundle().keySet() + errors).contains("a.txt", "b.txt");
                        assertThat(archive.contentOf("index.json") + errors).contains("a.txt", "b.txt");
                    }
                },
                inbox);

        assertThat(result.cases()).isGreaterThan(30);
    }

    private Map<String, String> bundle() throws IOException {
        Map<String, String> entries = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive.bytesOf("bundle.zip")))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
        }
        return entries;
    }
}
