package io.github.resourcestore.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.springframework.util.AntPathMatcher;

class PathProperties {

    private static Arbitrary<String> joined(String separator, int most, String... pieces) {
        return Arbitraries.of(pieces).list().ofMinSize(1).ofMaxSize(most).map(list -> String.join(separator, list));
    }

    @Provide
    Arbitrary<String> paths() {
        return joined("", 8, "/", "\\", ".", "..", "a", " ", "%2e", "é", "\0", "😀", "\uD83D", "～", ":");
    }

    @Provide
    Arbitrary<String> patterns() {
        return joined("/", 4, "**", "*", "a", "b", "a*", "?", "*b", "a*b?");
    }

    @Provide
    Arbitrary<String> files() {
        return joined("/", 4, "a", "b", "ab", "abb", "abba");
    }

    @Property(seed = "1", tries = 3000)
    void aPathIsRefusedOrStaysInsideAndIsTidy(@ForAll("paths") String text) {
        StorePath path;
        try {
            path = StorePath.of("scope").resolve(text);
        } catch (InvalidPathException ex) {
            assertThat(ex.getReason()).containsAnyOf("..", "control", "surrogate");
            return;
        }
        assertThat(path.names())
                .startsWith("scope")
                .doesNotContain("..", ".", "")
                .noneMatch(name -> name.contains("\\"));
        assertThat(StorePath.of(path.toString())).isEqualTo(path);
        assertThat(StorePath.of("scope").resolve(StorePath.of(text).toString())).isEqualTo(path);
        assertThat(URI.create("x:/" + path.toUriPath()).getPath()).isEqualTo("/" + path);
    }

    @Property(seed = "2")
    void theOrderIsThatOfUtf8Bytes(@ForAll("names") String left, @ForAll("names") String right) {
        assertThat(Integer.signum(StorePath.LISTING_ORDER.compare(left, right)))
                .isEqualTo(Integer.signum(Arrays.compareUnsigned(left.getBytes(UTF_8), right.getBytes(UTF_8))));
    }

    @Provide
    Arbitrary<String> names() {
        return joined("", 3, "a", "é", "😀", "😁", "～", "\uD7FF");
    }

    @Property(seed = "3", tries = 5000)
    void patternsMatchAsSpringsDoAndPruningLosesNothing(@ForAll("patterns") String text, @ForAll("files") String file) {
        PathPattern pattern = PathPattern.of(StorePath.ROOT, text);

        // Spring lets "a/**" match "a" itself, which as a file is not below a directory "a".
        assertThat(pattern.matches(file))
                .isEqualTo(new AntPathMatcher().match(text.endsWith("**") ? text + "/*" : text, file));
        if (pattern.matches(file)) {
            assertThat(file).startsWith(pattern.literalPrefix());
            for (int slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
                assertThat(pattern.mayMatchBelow(file.substring(0, slash))).isTrue();
            }
        }
    }

    @Example
    void bracesAreLiteralAndAHostilePatternIsHarmless() {
        assertThat(PathPattern.of(StorePath.ROOT, "{a}.txt").matches("b.txt")).isFalse();
        assertThat(PathPattern.of(StorePath.ROOT, "*a".repeat(100) + "b").matches("a".repeat(250)))
                .isFalse();
        assertThat(PathPattern.of(StorePath.ROOT, "**/a/".repeat(100) + "b").matches("a/".repeat(400) + "c"))
                .isFalse();
    }
}
