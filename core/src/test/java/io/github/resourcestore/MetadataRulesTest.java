package io.github.resourcestore;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.internal.HeaderText;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MetadataRulesTest {
    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake(() -> WriteOption.metadata("Owner", "a"), "'Owner' must start with a letter"),
                mistake(() -> WriteOption.metadata("a-b", "a"), "'a-b' must start"),
                mistake(() -> WriteOption.metadata("", "a"), "'' must start"),
                mistake(() -> WriteOption.metadata("a\nb", "a"), "'a?b' must start"),
                mistake(
                        () -> WriteOption.metadata("a", "x\r\nSet-Cookie: y"),
                        "'a' holds the control character U+000D"),
                mistake(() -> WriteOption.metadata("a", "\u0085"), "control character U+0085"),
                mistake(() -> WriteOption.metadata("a", "\uD83D"), "lone surrogate U+D83D"),
                mistake(() -> WriteOption.contentType("pdf"), "must look like text/plain"),
                mistake(() -> WriteOption.contentType("image/*"), "must look like text/plain"),
                mistake(() -> WriteOption.contentType("image/png, text/html"), "must look like text/plain"),
                mistake(() -> WriteOption.contentType(""), "must not be empty"),
                mistake(() -> WriteOption.cacheControl("no-cache "), "end with a space"),
                mistake(() -> WriteOption.contentEncoding("gzip\n"), "control character U+000A"),
                mistake(() -> WriteOption.contentEncoding("aws-chunked"), "which S3 removes"),
                mistake(() -> WriteOption.contentDisposition("attachment; filename=é"), "Spring's ContentDisposition"),
                mistake(() -> WriteOption.contentType("text/plain;q=5"), "must not have the parameter q"),
                mistake(() -> WriteOption.contentType("text/plain; charset=x-nope"), "unsupported charset"),
                mistake(() -> WriteMode.of(WriteOption.metadata("a", "x".repeat(2048))), "would have 2049"),
                mistake(() -> WriteMode.of(WriteOption.metadata("a", "é".repeat(800))), "encoded for S3"),
                mistake(() -> WriteMode.of(WriteOption.cacheControl("x".repeat(1537))), "at most 1536 bytes"),
                mistake(
                        () -> WriteMode.of(IntStream.range(0, 65)
                                .mapToObj(i -> WriteOption.metadata("k" + i, "v"))
                                .toArray(WriteOption[]::new)),
                        "at most 64"));
    }

    private static Arguments mistake(Runnable attempt, String message) {
        return Arguments.of(attempt, message);
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsNamed(Runnable attempt, String message) {
        assertThatIllegalArgumentException().isThrownBy(attempt::run).withMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "=?UTF-8?Q?r=C3=A9sum=C3=A9_100%?=|résumé 100%",
                "=?utf-8?b?ww==?= =?UTF-8?B?qQ==?=|é",
                "=?UTF-8?B?*?=|=?UTF-8?B?*?=",
                "=?KOI8-R?B?YQ==?=|=?KOI8-R?B?YQ==?="
            })
    void whatAServerEncodedIsDecodedAndTheRestIsLeftAlone(String header, String value) {
        assertThat(HeaderText.decode(header)).isEqualTo(value);
    }

    @Test
    void aDecoratorThatDoesNotKnowMetadataRefusesItAndStillSeesEverySearch() {
        MemoryBackend files = new MemoryBackend();
        ResourceStore store = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return files;
            }

            @Override
            public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
                return super.find(PathPattern.of(StorePath.ROOT, "*.txt"));
            }
        });
        List.of("a.txt", "b.secret", "c.txt").forEach(path -> store.writeString(path, "old"));
        WriteOption type = WriteOption.contentType("text/csv");
        assertThat(List.<Runnable>of(
                        () -> store.metadata("a.txt"),
                        () -> store.writeString("a.txt", "new", type),
                        () -> store.newOutputStream("a.txt", type).abort(),
                        () -> store.copy("a.txt", "a.txt", type),
                        () -> store.move("a.txt", "d.txt", type)))
                .allSatisfy(call -> assertThatThrownBy(call::run)
                        .hasMessageContainingAll("does not keep metadata", "isTransparent()"));
        assertThat(store.readString("a.txt")).isEqualTo("old");
        assertThat(store.findAfter("*", "a.txt")).extracting(ResourceInfo::path).containsExactly("c.txt");
    }

    @Test
    void theLaterOfTwoValuesCounts() {
        WriteOption first = WriteOption.metadata("a", "1");
        WriteMode mode = WriteMode.of(first, WriteOption.metadata("a", "2"), APPEND, first);
        assertThat(mode.metadata()).isEqualTo(Map.of("a", "1"));
        assertThat(mode.options()).containsExactly(APPEND, first);
    }
}
