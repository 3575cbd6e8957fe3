package io.github.resourcestore.test;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(ResourceStoreExtension.class)
class ZipAssertionsTest {
    private final CapturingResourceStore store;

    ZipAssertionsTest(CapturingResourceStore store) {
        this.store = store;
    }

    /** Each entry holds its own name. */
    private static byte[] zipOf(Charset charset, String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, charset)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(name.endsWith("/") ? new byte[0] : ("<" + name + ">").getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private void assertRefused(byte[] archive, String finding) {
        store.given("a.zip", archive);
        assertThatThrownBy(() -> assertThat(store).file("a.zip").asZip())
                .isInstanceOf(AssertionError.class)
                .hasMessageStartingWith("Expected file 'a.zip' to be a ZIP archive, but " + finding);
    }

    @Test
    void theEntriesAreFiles() throws IOException {
        store.given("report.xlsx", zipOf(UTF_8, "[Content_Types].xml", "xl/", "xl/é.xml", "./dotted"));
        store.given("empty.zip", zipOf(UTF_8));
        store.given("dos.zip", zipOf(Charset.forName("IBM437"), "é.txt"));

        assertThat(store)
                .singleFile("*.xlsx")
                .asZip()
                .hasOnlyFiles("[Content_Types].xml", "xl/é.xml", "dotted")
                .singleFile("xl/*")
                .hasContent("<xl/é.xml>");
        assertThat(store).file("empty.zip").asZip().hasOnlyFiles();
        assertThat(store).file("dos.zip").asZip().hasOnlyFiles("é.txt");
        assertThat(store.operations()).isEmpty();
    }

    @Test
    void aFailureNamesTheArchiveAndItsEntries() throws IOException {
        store.given("a.zip", zipOf(UTF_8, "one.csv"));
        store.given("empty.zip", zipOf(UTF_8));

        assertThatThrownBy(() ->
                        assertThat(store).as("export").file("a.zip").asZip().file("two.csv"))
                .hasMessage(
                        "[export, in the archive 'a.zip'] Expected file 'two.csv' to exist, but it does not.\nNearest files:\n  'one.csv'");
        assertThatThrownBy(() -> assertThat(store).file("empty.zip").asZip().file("a"))
                .hasMessageEndingWith("The archive has no files.");
        assertThatThrownBy(() -> assertThat(store).file("a.zip").asZip().hasOnlyFiles())
                .hasMessageContaining("Expected the archive to have only the given 0 files.");
    }

    @Test
    void anArchiveThatWasNeverFinishedFails() throws IOException {
        for (byte[] content : List.of(new byte[100], zipOf(UTF_8, "inner"))) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ZipOutputStream zip = new ZipOutputStream(bytes);
            zip.setLevel(Deflater.NO_COMPRESSION);
            zip.putNextEntry(new ZipEntry("entry"));
            zip.write(content);
            zip.closeEntry();

            assertRefused(
                    bytes.toByteArray(),
                    "it was never finished: its central directory is missing. Close or finish() its ZipOutputStream");
        }
        byte[] whole = zipOf(UTF_8, "a");
        assertRefused(Arrays.copyOf(whole, whole.length - 1), "it was never finished");
    }

    @Test
    void whatIsNoArchiveFails() {
        assertRefused(new byte[0], "it is empty. Was its ZipOutputStream closed?\n");
        assertRefused("<html>".getBytes(UTF_8), "it is no ZIP file. It starts with '<html>'.\n");
    }

    @Test
    void damageFails() throws IOException {
        String archive = new String(zipOf(UTF_8, "name"), ISO_8859_1);

        assertRefused(
                archive.replace("<name>", "<nome>").getBytes(ISO_8859_1),
                "its entry 'name' is damaged: the checksum differs.");
        assertRefused(("#" + archive.replace("PK\1\2", "XX\1\2")).getBytes(ISO_8859_1), "it is damaged: ");
    }

    @ParameterizedTest
    @CsvSource({
        "/a,is not a relative path",
        "a\\b,is not a relative path",
        "../a,has no usable name",
        "../folder/,has no usable name",
        "./first,has the name of another file",
        "first/a,has the name of another file"
    })
    void aNameThatOtherProgramsWouldTripOverFails(String name, String finding) throws IOException {
        assertRefused(zipOf(UTF_8, "first", name), "its entry '" + name.replace("\\", "\\\\") + "' " + finding);
    }

    @Test
    void anArchiveThatUnpacksPastTheLimitIsRefused() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (int mebibytes : new int[] {1, 256}) {
                zip.putNextEntry(new ZipEntry("zeros" + mebibytes));
                for (int i = 0; i < mebibytes; i++) {
                    zip.write(new byte[1 << 20]);
                }
            }
        }

        assertRefused(bytes.toByteArray(), "it unpacks to more than 256 MB");
    }

    @Test
    void anArchiveOfTooManyEntriesIsRefused() throws IOException {
        assertRefused(
                zipOf(
                        UTF_8,
                        IntStream.rangeClosed(0, 100_000).mapToObj(i -> i + "/").toArray(String[]::new)),
                "it has 100,001 entry names, and asZip() takes at most 100,000.");
    }

    @Test
    void questionsOnOperationsAreRefusedRatherThanPassed() throws IOException {
        store.given("a.zip", zipOf(UTF_8, "a"));
        ResourceStoreAssert zip = assertThat(store).file("a.zip").asZip();

        for (ThrowingCallable question : List.<ThrowingCallable>of(
                zip::hasNoWrites,
                zip::hasOperationsExactly,
                () -> zip.file("a").wasWrittenTimes(0),
                () -> zip.eventually(Duration.ZERO, later -> {}))) {
            assertThatIllegalStateException().isThrownBy(question).withMessageStartingWith("An archive has only files");
        }
    }

    @Test
    void softAssertionsCollectOneFailureForEachChain() throws IOException {
        store.given("bad.zip", "text");
        store.given("a.zip", zipOf(UTF_8, "a"));
        SoftAssertions softly = new SoftAssertions();

        store.assertThat(softly)
                .file("bad.zip")
                .asZip()
                .hasOnlyFiles("a")
                .file("a")
                .hasContent("x");
        store.assertThat(softly).file("a.zip").asZip().file("a").hasContent("x");

        assertThat(softly.errorsCollected())
                .satisfiesExactly(
                        first -> assertThat(first).hasMessageContaining("it is no ZIP file"),
                        second ->
                                assertThat(second).hasMessageContaining("[in the archive 'a.zip'] Expected file 'a'"));
    }
}
