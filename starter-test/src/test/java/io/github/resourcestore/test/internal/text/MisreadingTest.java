package io.github.resourcestore.test.internal.text;

import static io.github.resourcestore.test.OperationType.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A path that was written out of another habit gives no false pass, and no message that hides the cause. */
class MisreadingTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @BeforeEach
    void write() {
        store.writeString("out/e.txt", "");
        store.writeString("logs/deep/day7.log", "");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "store:out/e.txt",
                "store:/out/*",
                "store://any/out/e.txt",
                "store:",
                "out/*.{csv,txt}",
                "{in, out}/{d,{e,f}}.txt",
                "logs/**.log",
                "**.log",
                "lo**.log",
                "logs/deep/day[0-9].log",
                "out/[a-c0-9e-e].txt",
                "out/e.txt ",
                "a.csv, out/e.txt",
                "file:storage/out/e.txt",
                "s3://bucket/prefix/out/e.txt",
                "memory:/out",
                "glob:out/*.txt",
                "regex:^logs/.*/day\\d+\\.log$",
                "out/.*\\.txt"
            })
    void aNegativeAssertionFailsUnderTheReadingThatWasMeant(String path) {
        assertThatThrownBy(() -> assertThat(store).hasNoWrites(path))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("Expected no writes to '", "', read as '", "but found:\n  write '");
        assertThatThrownBy(() -> assertThat(store).doesNotHaveFile(path))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("Expected no file '", "', read as '");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "store:out/f.txt",
                "out/*.{csv,json}",
                "out/{e}.txt",
                "out/[e].txt",
                "out/[a-d].txt",
                "*.txt",
                "e.txt",
                "OUT/e.txt",
                "ou",
                "out/e",
                "logs/**.txt",
                "{..,x}",
                "out,logs",
                "s3://bucket/other",
                "out/.*\\.csv"
            })
    void whatMatchesUnderNoReadingPasses(String path) {
        assertThat(store).hasNoWrites(path).doesNotHaveFile(path);
    }

    @Test
    void theMessageShowsBothReadings() {
        assertThatThrownBy(() -> assertThat(store).hasNoWrites("out/*.{csv,txt}"))
                .hasMessage("""
                Expected no writes to 'out/*.{csv,txt}', read as 'out/*.txt', but found:
                  write 'out/e.txt', 0 bytes""");
    }

    @Test
    void tooManyAlternativesAreRefused() {
        assertThatThrownBy(() -> assertThat(store).hasNoWrites("[0-9]".repeat(5)))
                .hasMessageContaining("too many alternatives");
    }

    @Test
    void aPositiveAssertionSaysWhatItTookLiterally() {
        assertThatThrownBy(() -> assertThat(store).file("store:out/e.txt"))
                .hasMessageContaining("Leave out \"store:\"");
        assertThatThrownBy(() -> assertThat(store).file("out/*.txt")).hasMessageContaining("literal, not a pattern");
        assertThatThrownBy(() -> assertThat(store).hasOnlyFiles("**")).hasMessageContaining("literal, not a pattern");
        assertThatThrownBy(() -> assertThat(store).file("out")).hasMessageContaining("It is a directory");
    }

    @Test
    void aLocationIsNoPathToSetUp() {
        assertThat(List.<Runnable>of(
                        () -> store.given("store:a", ""),
                        () -> store.given("store:a", new byte[0]),
                        () -> store.givenAnswer("store:*", path -> new byte[0])))
                .allSatisfy(setUp -> assertThatThrownBy(setUp::run).hasMessageContaining("leave out \"store:\""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "out/e.txt|One that fits came before the rule was set",
                "logs|end the pattern with /**",
                "store:out/e.txt|Leave out \"store:\""
            })
    void anUnusedRuleSaysWhatWasProbablyWrong(String pattern, String cause) {
        store.on(WRITE, pattern).fail();

        assertThatThrownBy(store::verifyClean).hasMessageContaining(cause);
    }
}
