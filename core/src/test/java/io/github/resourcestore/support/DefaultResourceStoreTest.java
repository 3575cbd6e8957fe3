package io.github.resourcestore.support;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.WritableResource;
import org.springframework.util.unit.DataSize;

class DefaultResourceStoreTest {

    private final MemoryBackend memory = new MemoryBackend();
    private final ResourceStore store = new DefaultResourceStore(memory);

    @Test
    void anErrorNamesOperationPathAndStore() {
        assertThatThrownBy(() -> store.scoped("d").move("a", "b"))
                .isInstanceOf(ResourceNotFoundException.class)
                .hasMessage("Cannot move 'a' to 'b' in store [memory:, scope 'd']: no such file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"done/", "done\\", "done/.", "done/./"})
    void aTargetThatLooksLikeADirectoryIsRefused(String target) {
        store.writeString("a", "");

        assertThatExceptionOfType(InvalidResourcePathException.class)
                .isThrownBy(() -> store.move("a", target))
                .withMessageEndingWith("add the file's name");
        assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> store.copy("a", target));
        assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> store.writeString(target, ""));
        assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> store.newOutputStream(target));
        assertThat(store.list("")).singleElement().hasFieldOrPropertyWithValue("path", "a");
    }

    @Test
    void aHandlerThatWritesAfterClosingCommitsNothingEvenIfThatIsSwallowed() {
        store.writeString("a", "old");

        assertThatThrownBy(() -> store.write("a", out -> {
                    PrintStream swallowing = new PrintStream(out, true, UTF_8);
                    swallowing.print("one");
                    out.close();
                    swallowing.print("two");
                }))
                .hasMessageContaining("the stream is closed");
        assertThat(store.readString("a")).isEqualTo("old");
    }

    @Test
    void aHostilePathCannotForgeALogLine() {
        assertThatThrownBy(() -> store.readBytes("a\nERROR " + "x".repeat(5000)))
                .isInstanceOf(InvalidResourcePathException.class)
                .hasMessageContaining("'a\\u000AERROR")
                .hasNoCause()
                .message()
                .hasSizeLessThan(500)
                .hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", ".", "./"})
    void aFilePathCannotBeEmpty(String path) {
        assertThatThrownBy(() -> store.scoped("d").writeString(path, ""))
                .isInstanceOf(InvalidResourcePathException.class)
                .hasMessageContaining("cannot be empty");
    }

    @Test
    void contradictoryOptionsAndNegativeRangesAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.writeString("a", "", CREATE_NEW, WriteOption.ifVersion("1")))
                .withMessageContaining("contradict");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.newInputStream("a", -1, 1))
                .withMessageContaining("negative");
    }

    @Test
    void aHandlersOwnMissingFileIsNotThisPathsAbsence() {
        store.writeString("a", "");
        IOException other = new NoSuchFileException("elsewhere");
        RuntimeException unchecked = new UncheckedIOException(other);

        assertThatThrownBy(() -> store.read("a", in -> {
                    throw other;
                }))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasCause(other);
        assertThatThrownBy(() -> store.write("a", out -> {
                    throw unchecked;
                }))
                .isSameAs(unchecked);
    }

    @Test
    void aStreamWhoseWriteFailedNeverCommits() {
        OutputStream out = store.newOutputStream("a");

        assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> out.write(new byte[1], 0, 2));

        assertThatIOException().isThrownBy(out::close).withMessageContaining("an earlier write to this stream failed");
        assertThat(store.exists("a")).isFalse();
    }

    @Test
    void aReadOnlyStoreRefusesEveryChange() {
        store.writeString("a", "kept");
        ResourceStore readOnly = new DefaultResourceStore(memory, StoreSettings.DEFAULTS.withReadOnly(true)).scoped("");
        List<Runnable> changes = List.of(
                () -> readOnly.writeString("a", ""),
                () -> readOnly.newWriter("a"),
                () -> readOnly.delete("a"),
                () -> readOnly.deleteAll(""),
                () -> readOnly.copy("a", "b"),
                () -> readOnly.move("a", "b"));

        assertThat(changes)
                .allSatisfy(change -> assertThatThrownBy(change::run).hasMessageContaining("the store is read-only"));
        assertThat(readOnly.resource("a").isWritable()).isFalse();
        assertThat(readOnly.readString("a")).isEqualTo("kept");
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, Long.MAX_VALUE})
    void anEndlessFileIsRefusedWhetherOrNotItsSizeIsKnown(long size) {
        AtomicLong served = new AtomicLong();
        StorageBackend endless = new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return memory;
            }

            @Override
            public OpenFile read(StorePath path, long offset, long length) {
                return new OpenFile(
                        new ByteArrayInputStream(new byte[100_000]) {
                            @Override
                            public void close() {
                                served.set(pos);
                            }
                        },
                        size);
            }
        };
        ResourceStore limited =
                new DefaultResourceStore(endless, StoreSettings.DEFAULTS.withMaxReadSize(DataSize.ofBytes(100)));

        assertThatThrownBy(() -> limited.readLines("a"))
                .hasMessageContainingAll("100 bytes", "resource-store.max-read-size");
        assertThat(served.get()).isEqualTo(size < 0 ? 101 : 0);
    }

    @Test
    void theLimitIsInclusiveAndSparesStreams() {
        ResourceStore limited =
                new DefaultResourceStore(memory, StoreSettings.DEFAULTS.withMaxReadSize(DataSize.ofBytes(3)));
        store.writeString("three", "123");
        store.writeString("four", "1234");

        assertThat(limited.readString("three")).isEqualTo("123");
        assertThat(limited.read("four", InputStream::readAllBytes)).hasSize(4);
        assertThatIOException()
                .isThrownBy(limited.resource("four")::getContentAsByteArray)
                .withMessageContaining("max-read-size");
    }

    @Test
    void aResourceIsLiveAndOpensAFreshStreamEachTime() throws IOException {
        WritableResource resource = store.resource("d/a b.txt");
        assertThat(resource.exists()).isFalse();

        try (OutputStream out = resource.getOutputStream()) {
            out.write("hi".getBytes(UTF_8));
        }

        assertThat(resource.getInputStream()).hasContent("hi");
        assertThat(resource.getInputStream()).hasContent("hi");
        assertThat(resource.getURL().openStream()).hasContent("hi");
        assertThat(resource.getURI()).hasToString("memory:/d/a%20b.txt");
        assertThat(resource.getFilename()).isEqualTo("a b.txt");
        assertThat(store.resource("d/").createRelative("a b.txt"))
                .isEqualTo(resource)
                .isEqualTo(store.resource("d/other").createRelative("a b.txt"));
    }

    @Test
    void aResourceIsNoFile() {
        store.writeString("a", "");

        assertThat(store.resource("a").isFile()).isFalse();
        assertThatExceptionOfType(FileNotFoundException.class)
                .isThrownBy(store.resource("a")::getFile)
                .withMessageContaining("withLocalCopy");
    }

    @Test
    void aLocalCopyKeepsItsExtensionAndIsRemoved() {
        store.writeString("d/é:1.zip", "kept");

        Path copy = store.withLocalCopy("d/é:1.zip", file -> Files.writeString(file, "changed"));

        assertThat(copy).hasFileName("__1.zip");
        assertThat(copy.getParent()).doesNotExist();
        assertThat(store.readString("d/é:1.zip")).isEqualTo("kept");
    }

    @ParameterizedTest
    @CsvSource({
        "a.PDF,application/pdf",
        "a#b.json,application/json",
        "a.tiff,image/tiff",
        "a.m3u8,application/vnd.apple.mpegurl",
        "a.mkv,video/x-matroska",
        "a.ico,image/vnd.microsoft.icon",
        "a.ttf,font/ttf",
        "a.ics,text/calendar",
        "a.epub,application/epub+zip",
        "a.vtt,text/vtt",
        "a.heic,image/heic",
        "x.json/a,application/octet-stream",
        "a.html#x,application/octet-stream"
    })
    void theContentTypeComesFromTheExtension(String path, String type) {
        assertThat(store.writeString(path, "").contentType()).isEqualTo(type);
    }
}
