package io.github.resourcestore.support;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private final ResourceStore store = new DefaultResourceStore(new MemoryBackend());

    private void given(String hex) {
        store.writeBytes("a.txt", HexFormat.ofDelimiter(" ").parseHex(hex));
    }

    @ParameterizedTest
    @CsvSource({
        "EF BB BF 69 64,id",
        "FF FE 68 00,h",
        "FE FF 00 68,h",
        "FF FE 00 00 68 00 00 00,h",
        "00 00 FE FF 00 00 00 68,h",
        "EF BB BF,''",
        "EF BF BD,\uFFFD"
    })
    void aMarkIsHonouredAndStripped(String hex, String text) throws IOException {
        given(hex);

        assertThat(store.readString("a.txt")).isEqualTo(text);
        try (BufferedReader reader = store.newReader("a.txt")) {
            assertThat(reader.lines().collect(Collectors.joining())).isEqualTo(text);
        }
        assertThat(store.readBytes("a.txt"))
                .isEqualTo(HexFormat.ofDelimiter(" ").parseHex(hex));
    }

    @Test
    void aLegacyCodePageIsAnErrorWithTheRemedy() {
        given("E9 20 80");

        assertThatThrownBy(() -> store.readString("a.txt"))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessage(
                        "Cannot read 'a.txt' in store [memory:]: it is not valid UTF-8 at byte offset 0 (0xE9). It is probably in a legacy code page such as windows-1252. Save it as UTF-8, or read it with Charset.forName(\"windows-1252\")");
        assertThat(store.readString("a.txt", WINDOWS_1252)).isEqualTo("é €");
    }

    @Test
    void theOffsetCountsFromTheStartOfTheFile() throws IOException {
        store.writeString("a.txt", "\uFEFF" + "é\n".repeat(10_000));
        store.writeBytes("a.txt", new byte[] {(byte) 0xC3}, APPEND);

        assertThatThrownBy(() -> store.readLines("a.txt")).hasMessageContaining("byte offset 30003 (0xC3)");
        try (Reader reader = store.newReader("a.txt")) {
            assertThatIOException()
                    .isThrownBy(() -> reader.transferTo(Writer.nullWriter()))
                    .withMessageContainingAll("'a.txt'", "byte offset 30003");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-16LE,hello",
        "UTF-16BE,hello",
        "UTF-16LE,привет мир",
        "UTF-16LE,crème",
        "UTF-16LE,h",
        "UTF-32LE,hello",
        "UTF-32BE,hello"
    })
    void aWideEncodingWithoutAMarkIsNamed(String charset, String text) {
        store.writeString("a.txt", text, Charset.forName(charset));

        assertThatThrownBy(() -> store.readString("a.txt"))
                .hasMessageContaining("looks like " + charset + " without a byte-order mark");
        assertThat(store.readString("a.txt", Charset.forName(charset))).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ab\0c", "one\0two\0", "1\t2\t3\t4\n", "\0\0\0\0", "a\nb\nc\n"})
    void controlCharactersAloneDoNotMakeTextWide(String text) {
        store.writeString("a.txt", text);

        assertThat(store.readString("a.txt")).isEqualTo(text);
    }

    @Test
    void lineEndsAreKeptAndAllSplit() {
        store.writeString("a.txt", "a\r\nb\rc\n\nd");

        assertThat(store.readString("a.txt")).isEqualTo("a\r\nb\rc\n\nd");
        assertThat(store.readLines("a.txt")).containsExactly("a", "b", "c", "", "d");
    }

    @Test
    void aCharacterThatTheCharsetLacksFailsTheWrite() throws IOException {
        store.writeString("a.txt", "old");

        assertThatThrownBy(() -> store.writeString("a.txt", "ab€", ISO_8859_1))
                .hasMessageContaining("U+20AC at index 2 cannot be encoded in ISO-8859-1");
        assertThatThrownBy(() -> store.writeString("a.txt", "a\uD83D"))
                .hasMessageContaining("half of a surrogate pair");
        Writer writer = store.newWriter("a.txt", ISO_8859_1);
        writer.write("ab");
        assertThatIOException().isThrownBy(() -> writer.write("c€")).withMessageContaining("U+20AC at index 3");
        assertThatIOException().isThrownBy(writer::close);
        Writer cut = store.newWriter("a.txt");
        cut.write("a\uD83D");
        assertThatIOException().isThrownBy(cut::close).withMessageContaining("U+D83D");
        assertThat(store.readString("a.txt")).isEqualTo("old");
    }

    @Test
    void aWriterJoinsASplitSurrogatePairAndWritesOneMark() throws IOException {
        try (BufferedWriter writer = store.newWriter("a.txt", UTF_16)) {
            writer.write('\uD83D');
            writer.write("\uDE00");
            writer.append("x".repeat(20_000));
        }
        assertThat(store.readString("a.txt")).isEqualTo("😀" + "x".repeat(20_000));
    }
}
