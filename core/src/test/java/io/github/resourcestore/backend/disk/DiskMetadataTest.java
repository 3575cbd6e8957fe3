package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ClassPathResource;

@EnabledOnOs(value = OS.LINUX, disabledReason = "It is about the extended attributes and modes of Linux")
class DiskMetadataTest {
    private static final String ATTRIBUTE = "user:resource-store.metadata";

    @TempDir
    Path root;

    private ResourceStore store;

    @BeforeEach
    void createStore() throws IOException {
        assumeTrue(Files.getFileStore(root).supportsFileAttributeView("user"), "No extended attributes here");
        store = new DefaultResourceStore(new DiskBackend(root, false));
    }

    @Test
    void format1IsReadAndWrittenByteForByte() throws IOException {
        byte[] fixture = new ClassPathResource("metadata-format-1.txt").getContentAsByteArray();
        Files.setAttribute(Files.writeString(root.resolve("a"), "a"), ATTRIBUTE, fixture);
        ResourceMetadata read = store.metadata("a");
        assertThat(read.contentType()).isEqualTo("text/csv; charset=UTF-8");
        assertThat(read.cacheControl()).contains("max-age=60");
        assertThat(read.contentDisposition()).contains("attachment; filename=\"a.csv\"");
        assertThat(read.contentEncoding()).contains("gzip");
        assertThat(read.custom()).isEqualTo(Map.of("empty", "", "original_name", " résumé=1.csv"));
        store.writeString("b", "b", read.toOptions());
        assertThat((byte[]) Files.getAttribute(root.resolve("b"), ATTRIBUTE)).isEqualTo(fixture);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2\na=b\n",
                "1\na=b",
                "1\na\n",
                "1\na=b\na=c\n",
                "1\nA=b\n",
                "1\na=\u00ff\n",
                "1\nContent-Type=a/b\r\n"
            })
    void aDamagedAttributeFailsOnlyWhatNeedsIt(String damaged) throws IOException {
        Files.setAttribute(Files.writeString(root.resolve("a"), "a"), ATTRIBUTE, damaged.getBytes(ISO_8859_1));
        store.writeString("a", "b", APPEND);
        store.copy("a", "copy");
        store.move("copy", "moved");
        assertThatThrownBy(() -> store.metadata("moved"))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContainingAll("'moved'", "user.resource-store.metadata is damaged", "can still be read");
        assertThatThrownBy(() -> store.writeString("moved", "c", APPEND, WriteOption.metadata("a", "b")))
                .hasMessageContaining("is damaged");
        assertThat(store.readString("moved")).isEqualTo("ab");
        store.writeString("moved", "new");
        assertThat(store.metadata("moved").toOptions()).isEmpty();
    }

    @Test
    void aTypeWhoseCharsetThisJvmLacksIsNoDamage() throws IOException {
        byte[] attribute = "1\nContent-Type=text/plain; charset=x-elsewhere\n".getBytes(ISO_8859_1);
        Files.setAttribute(Files.writeString(root.resolve("a"), "a"), ATTRIBUTE, attribute);
        assertThat(store.metadata("a").contentType()).isEqualTo("text/plain; charset=x-elsewhere");
    }

    @Test
    void aReplacementKeepsOtherProgramsAttributes() throws IOException {
        store.writeString("a", "old", WriteOption.metadata("a", "b"));
        Files.setAttribute(root.resolve("a"), "user:theirs", new byte[] {1});
        store.writeString("a", "new");
        assertThat(Files.readAttributes(root.resolve("a"), "user:*")).containsOnlyKeys("theirs");
    }

    @RepeatedTest(3)
    void aCopyGetsTheContentAndTheMetadataOfOneWrite() {
        store.writeString("a", "0", WriteOption.metadata("n", "0"));
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> IntStream.range(1, 500)
                .forEach(n -> store.writeString("a", "" + n, WriteOption.metadata("n", "" + n))));
        do {
            store.copy("a", "b");
            assertThat(store.metadata("b").custom()).containsEntry("n", store.readString("b"));
        } while (!writer.isDone());
        writer.join();
    }

    @Test
    void aSearchFromACursorLooksAtNothingBeforeIt() {
        for (String path : List.of("a/1", "b/1", "b/2", "b/3", "c/1")) {
            store.writeString(path, "");
        }
        AlteredFileSystem watched = new AlteredFileSystem(root.getFileSystem());
        Set<String> seen = new TreeSet<>();
        watched.attributes = (file, real) -> {
            seen.add(file.toString().substring(root.toString().length()));
            return real;
        };
        assertThat(new DefaultResourceStore(new DiskBackend(watched.wrap(root))).findAfter("**", "b/2"))
                .extracting(ResourceInfo::path)
                .containsExactly("b/3", "c/1");
        assertThat(seen).contains("/b/3").doesNotContain("/a", "/a/1", "/b/1");
    }

    @Test
    void aChangeOfMetadataAloneGivesANewVersion() {
        for (ResourceStore each : List.of(store, new DefaultResourceStore(new MemoryBackend()))) {
            WriteOption seen = WriteOption.ifVersion(each.writeString("a", "a").version());
            each.copy("a", "a", seen, WriteOption.metadata("state", "first"));
            assertThatThrownBy(() -> each.copy("a", "a", seen, WriteOption.metadata("state", "second")))
                    .isInstanceOf(ResourceConflictException.class);
            assertThat(each.metadata("a").custom()).containsEntry("state", "first");
        }
    }
}
