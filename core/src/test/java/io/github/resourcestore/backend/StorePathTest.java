package io.github.resourcestore.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.file.InvalidPathException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StorePathTest {

    @ParameterizedTest
    @CsvSource({
        "/a/b,a/b",
        "./a,a",
        "a//b/,a/b",
        "a\\b,a/b",
        "a/./b,a/b",
        "'',''",
        "%2e%2e/a,%2e%2e/a",
        "...,...",
        "' a ',' a '",
        "C:\\x,C:/x",
        ".resource-store.yml,.resource-store.yml"
    })
    void tidiesSeparatorsAndNothingElse(String given, String tidy) {
        assertThat(StorePath.of(given)).hasToString(tidy);
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                Arguments.of("a/../b", "\"..\" segment"),
                Arguments.of("a\\..", "\"..\" segment"),
                Arguments.of("a\nb", "control character U+000A"),
                Arguments.of("a\u0085", "control character U+0085"),
                Arguments.of("a\uD800", "lone surrogate U+D800"),
                Arguments.of("x".repeat(256), "255 UTF-8 bytes"),
                Arguments.of("é".repeat(128), "255 UTF-8 bytes"),
                Arguments.of("abc/".repeat(256) + "x", "1,024 UTF-8 bytes"),
                Arguments.of("d/.Resource-Store-x", "reserved"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refused")
    void refusesWithTheReason(String path, String reason) {
        assertThatExceptionOfType(InvalidPathException.class)
                .isThrownBy(() -> StorePath.of(path))
                .withMessageContaining(reason);
    }

    @Test
    void acceptsPathsAtTheLimits() {
        assertThat(StorePath.of("x".repeat(255)).toString()).hasSize(255);
        assertThat(StorePath.of("abc/".repeat(255) + "wxyz").toString()).hasSize(1024);
    }

    @Test
    void theLengthLimitIncludesTheScope() {
        StorePath scope = StorePath.of("abc/".repeat(255)).asScope();

        assertThatExceptionOfType(InvalidPathException.class).isThrownBy(() -> scope.resolve("12345"));
    }
}
