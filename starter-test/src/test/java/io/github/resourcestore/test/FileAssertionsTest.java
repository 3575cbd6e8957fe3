package io.github.resourcestore.test;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceOutputStream;
import java.nio.file.Path;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

class FileAssertionsTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    private StoredFileAssert file(String content) {
        store.given("f", content);
        return assertThat(store).file("f");
    }

    @Test
    void aMismatchShowsADiffWithLineEndsAndCarriesBothValues() {
        assertThatExceptionOfType(AssertionFailedError.class)
                .isThrownBy(() -> file("id\na\r\n").hasContent("id\na\n"))
                .withMessage("""
                Expected file 'f' to have the given content.
                The first difference is in line 2, column 2 (- expected, + actual):
                    id\\n
                  - a\\n
                  + a\\r\\n
                Only the line ends differ. hasContentIgnoringLineEnds accepts that.""")
                .satisfies(failure -> {
                    assertThat(failure.getExpected().getValue()).isEqualTo("id\na\n");
                    assertThat(failure.getActual().getValue()).isEqualTo("id\na\r\n");
                });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'\uFEFFa b'|+ \\uFEFFa b",
                "a\u00A0b|+ a\\u00A0b",
                "a\tb|+ a\\tb",
                "'a b '|+ a b\\u0020",
                "a %s|+ a %s",
                "''|left unflushed"
            })
    void whatDoesNotShowIsSpelledOut(String actual, String shown) {
        assertThatThrownBy(() -> file(actual).hasContent("a b")).hasMessageContaining(shown);
    }

    @Test
    void lineEndsAreIgnoredOnlyOnRequest() {
        file("a\r\nb\r").hasContentIgnoringLineEnds("a\nb\n").hasLines("a", "b");

        assertThatThrownBy(() -> file("a\r\n").hasContentIgnoringLineEnds("a"))
                .hasMessageContainingAll("apart from line ends", "+ a\\n");
        assertThatThrownBy(() -> file("a\nb\n").hasLines("a")).hasMessageContainingAll("the given lines", "+ b\\n");
        assertThatThrownBy(() -> file("\n").hasLines()).hasMessageContaining("+ \\n");
        assertThatIllegalArgumentException().isThrownBy(() -> file("a\nb").hasLines("a\nb"));
    }

    @Test
    void textInAnotherCharsetIsNotGuessed() {
        store.given("f", new byte[] {'a', (byte) 0xE9});

        assertThat(store).file("f").hasContent("aé", ISO_8859_1);
        assertThatThrownBy(() -> assertThat(store).file("f").hasContent("a\uFFFD"))
                .hasMessageContaining("malformed at byte offset 1");
    }

    @Test
    void bytesShowTheFirstDifferingOffset() {
        file("ab").hasBinaryContent(new byte[] {'a', 'b'});

        assertThatThrownBy(() -> file("abc").hasBinaryContent(new byte[] {'a', 'b'}))
                .hasMessage("""
                Expected file 'f' to have the given bytes.
                The first difference is at byte offset 2:
                  expected (2 bytes): 61 62 [end]
                  actual (3 bytes): 61 62 [63]""");
    }

    @Test
    void messagesStayShortForA50MegabyteFile() {
        String half = "0123456789".repeat(2_500_000);
        String lines = "123456789\n".repeat(2_500_000);

        assertThatThrownBy(() -> file(half + "X" + half).hasContent(half + "Y" + half))
                .hasMessageContainingAll("column 25000001", "789X012")
                .message()
                .hasSizeLessThan(600);
        assertThatExceptionOfType(AssertionFailedError.class)
                .isThrownBy(() -> file(lines + "extra\n" + lines).hasContent(lines + lines))
                .withMessageContainingAll("line 2500001", "+ extra")
                .satisfies(failure -> {
                    assertThat(failure.getMessage()).hasLineCount(5);
                    assertThat(failure.getActual().getStringRepresentation())
                            .hasSize(65_536)
                            .contains("extra");
                });
    }

    @Test
    void jsonIgnoresLayoutButNoValue() {
        file("{\"b\":[1.0,1e1],\n \"a\":\"\\u00e9\\n\", \"c\":null}")
                .hasJsonContent("{\"c\":null,\"a\":\"é\\n\",\"b\":[1,10]}");

        assertThatThrownBy(() -> file("{\"a\":[2,1],\"b\":\"1\",\"c\":9007199254740993,\"x\":null}")
                        .hasJsonContent("{\"a\":[1],\"b\":1,\"c\":9007199254740992}"))
                .hasMessage("""
                Expected file 'f' to hold the given JSON, but:
                  $.a[0]: expected 1, found 2
                  $.a[1]: expected nothing, found 1
                  $.b: expected 1, found "1"
                  $.c: expected 9007199254740992, found 9007199254740993
                  $.x: expected nothing, found null""");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"a\":1} x",
                "{\"a\":1}{\"a\":1}",
                "{a:1}",
                "{'a':1}",
                "{\"a\":1,}",
                "{\"a\":01}",
                "{\"a\":1/**/}",
                "{\"a\":2,\"a\":1}",
                "{\"a\":1",
                "",
                "\uFEFF{\"a\":1}",
                "{\"a\n\":1}",
                "{\"\\x\":1}"
            })
    void jsonIsParsedStrictly(String lenient) {
        assertThatThrownBy(() -> file(lenient).hasJsonContent("{\"a\":1}"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("to hold valid JSON", "at character");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> file("{\"a\":1}").hasJsonContent(lenient))
                .withMessageContaining("The expected JSON is not valid");
    }

    @Test
    void historyAndWriteCountCoverCommitsButNotSeedsOrAborts() {
        store.given("f", "seed");
        store.given("other", "copied");
        store.writeString("f", "1", APPEND);
        store.writeString("f", "2", APPEND);
        store.newOutputStream("f").abort();
        store.copy("other", "f");
        StoredFileAssert file = assertThat(store).file("f");

        file.wasWrittenTimes(3).hasHistory("seed1", "seed12", "copied");
        assertThatThrownBy(() -> file.wasWrittenTimes(1))
                .hasMessageContainingAll(
                        "to be written 1 time, but it was written 3 times", "3. write 'f', 0 bytes: ABORTED");
        assertThatThrownBy(() -> file.hasHistory("seed1", "2"))
                .hasMessageContainingAll("version 2 of file 'f'", "+ seed12");
        assertThatThrownBy(() -> file.hasHistory("seed1")).hasMessageContaining("to have 1 version, but it has 3");
        assertThatThrownBy(file::chunks).hasMessageContaining("seeded, copied or moved there");
    }

    @Test
    void assertJsOwnAssertionsNameTheFile() {
        store.write("f", out -> {
            out.write("a\n".getBytes(UTF_8));
            out.write(0xC3);
            out.write(0xA9);
        });
        StoredFileAssert file = assertThat(store).file("f");

        file.chunks().containsExactly("a\n", "\\xC3", "\\xA9");
        file.lines().containsExactly("a", "é");
        assertThatThrownBy(() -> file.content().contains("z")).hasMessageContainingAll("[file 'f']", "to contain");
        assertThatThrownBy(() -> file.bytes().isEmpty()).hasMessageContainingAll("[file 'f']", "Expecting empty");
        assertThatThrownBy(() -> file.lines().hasSize(1)).hasMessageContainingAll("[file 'f']", "Expected size: 1");
        assertThatThrownBy(() -> file.chunks().hasSize(1)).hasMessageContainingAll("[file 'f']", "but was: 3");
    }

    @Test
    void aMissingFileShowsNearPathsAndTheTimeline() {
        store.given("in/a.txt", "a\n");
        store.writeString("out/report.txt", store.readString("in/a.txt"));

        assertThatThrownBy(() -> assertThat(store).file("report.txt")).hasMessage("""
                Expected file 'report.txt' to exist, but it does not.
                Nearest files:
                  'out/report.txt'
                  'in/a.txt'
                Operations:
                  1. read 'in/a.txt', 2 bytes
                  2. write 'out/report.txt', 2 bytes""");
    }

    @Test
    void aMissingFileShowsWhatBecameOfItsWrite() {
        ResourceOutputStream out = store.newOutputStream("f");

        assertThatThrownBy(() -> store.contentOf("f"))
                .hasMessageContainingAll(
                        "never closed", "aMissingFileShowsWhatBecameOfItsWrite(FileAssertionsTest.java:");
        out.abort();
        assertThatThrownBy(() -> store.bytesOf("f")).hasMessageContaining("was aborted after 0 bytes");
    }

    @Test
    void aTwinIsPointedOutToTheTestAndToTheCode() {
        store.given("dir/report.txt", "");
        store.given("e\u0301.txt", "");

        assertThatThrownBy(() -> store.readBytes("Dir/Report.TXT"))
                .isInstanceOf(ResourceNotFoundException.class)
                .hasMessageContaining("'dir/report.txt' exists, and differs only in case");
        assertThatThrownBy(() -> assertThat(store).file("é.txt"))
                .hasMessageContaining("'e\\u0301.txt' exists, and differs only in Unicode form");
    }

    @Test
    void descriptionsAreKeptAlongTheChain() {
        store.given("f", "a");

        assertThatThrownBy(() -> assertThat(store).as("export %d", 1).file("f").hasContent("b"))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageStartingWith("[export 1] Expected");
        assertThatThrownBy(
                        () -> assertThat(store).file("f").as("100%").content().isEmpty())
                .hasMessageStartingWith("[100%, file 'f']");
        assertThatThrownBy(() -> assertThat(store).withFailMessage("custom").file("g"))
                .hasMessage("custom");
    }

    @Test
    void softAssertionsCollectEachFailureOnce() {
        store.given("f", "a");
        SoftAssertions softly = new SoftAssertions();

        store.assertThat(softly)
                .as("first")
                .file("missing")
                .hasContent("x")
                .content()
                .contains("x");
        store.assertThat(softly)
                .hasOnlyFiles()
                .file("f")
                .hasContent("b")
                .hasContent("a")
                .content()
                .contains("z");
        store.assertThat(softly).directory("none").matches(Path.of("none"));

        assertThat(softly.assertionErrorsCollected())
                .extracting(Throwable::getMessage)
                .satisfiesExactly(
                        message -> assertThat(message).contains("[first] Expected file 'missing' to exist"),
                        message -> assertThat(message).contains("Unexpected:"),
                        message -> assertThat(message).contains("- b"),
                        message -> assertThat(message).contains("to contain"),
                        message -> assertThat(message).contains("directory 'none'"));
    }
}
