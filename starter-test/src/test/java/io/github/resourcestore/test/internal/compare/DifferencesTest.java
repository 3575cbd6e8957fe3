package io.github.resourcestore.test.internal.compare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The edges of each comparison, and the exact words for them. */
class DifferencesTest {

    private static String json(String expected, String actual) {
        return catchThrowable(() -> JsonDiff.requireSame("it", expected, actual))
                .getMessage()
                .replaceFirst("(?s)Expected it to .*?(but:\n  |does not: )", "");
    }

    private static String text(String expected, String actual) {
        return ContentDiff.of(expected.getBytes(UTF_8), actual.getBytes(UTF_8));
    }

    @Test
    void bytesThatDifferFromTheFirstFail() {
        assertThatThrownBy(() -> ContentDiff.requireSameBytes("Bytes.", new byte[12], new byte[] {1}))
                .hasMessage("""
                Bytes.
                The first difference is at byte offset 0:
                  expected (12 bytes): [00] 00 00 00 00 00 00 00 00 ...
                  actual (1 byte): [01]""");
    }

    @Test
    void contentThatStartsWithWhatNoTextHasIsShownAsBytes() {
        assertThat(text("\0a", "\0b")).contains("byte offset 1");
        assertThat(ContentDiff.of(new byte[] {-1, 'a'}, new byte[] {-1, 'b'})).contains("byte offset 1");
    }

    @Test
    void aDiffShowsEachChangeOnceWithItsContext() {
        assertThat(text("\na\nb\nc\nd\ne\nf\ng\n", "\nA\nb\nC\nd\ne\nf\nG\n")
                        .lines()
                        .skip(1)
                        .map(String::strip))
                .containsExactly(
                        "\\n", "- a\\n", "+ A\\n", "b\\n", "- c\\n", "+ C\\n", "...", "e\\n", "f\\n", "- g\\n",
                        "+ G\\n");
    }

    @Test
    void aLongLineIsShownAroundItsDifference() {
        String start = "x".repeat(500) + "\n" + "y".repeat(200);

        assertThat(text(start + "a" + "z".repeat(200), start + "b"))
                .contains("- ..." + "y".repeat(60) + "a" + "z".repeat(59) + "...");
        assertThat(text("y".repeat(119) + "a", "y".repeat(119) + "b")).contains("- " + "y".repeat(119) + "a");
    }

    @Test
    void theCutAtTheEndOfWhatIsComparedIsNoChange() {
        String lines = IntStream.range(0, 300).mapToObj(number -> number + "\n").collect(Collectors.joining());

        assertThat(text(lines, "new\n" + lines).lines().skip(1).map(String::strip))
                .containsExactly("+ new\\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "[1,2]|[1]|$[1]: expected 2, found nothing",
                "[1]|[1,2]|$[1]: expected nothing, found 2",
                "[]|{}|$: expected an array, found an object",
                "1|1\0|expected the end of the text at character 2, before: \\u0000",
                "1|\"a|expected a closing quote at character 3, where the text ends",
                "1|\"\\|expected an escape at character 3, where the text ends",
                "1|\"\\u004|expected an escape at character 3, before: u004",
                "1|\"\\u0041|expected a closing quote at character 8, where the text ends",
                "\"\\n\"|\"\\t\"|$: expected \"\\n\", found \"\\t\"",
                "\"a b\"|\"\\\"\"|$: expected \"a b\", found \"\"\""
            },
            ignoreLeadingAndTrailingWhitespace = false)
    void jsonSaysWhereAndHowItDiffers(String expected, String actual, String message) {
        assertThat(json(expected, actual)).isEqualTo(message);
    }

    @ParameterizedTest
    @CsvSource({"[,]", "{\"a\":,}"})
    void jsonIsReadToAThousandLevels(String open, String close) {
        String deepest = open.repeat(1000) + "1" + close.repeat(1000);

        assertThat(StrictJson.parse(deepest)).isNotNull();
        assertThat(json("1", open + deepest + close)).startsWith("nested too deeply");
    }
}
