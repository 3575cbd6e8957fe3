package io.github.resourcestore.test;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.Mockito;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class CopyToTest {
    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final CapturingResourceStore archive = CapturingResourceStore.inMemory();

    @BeforeEach
    void seed() {
        store.given(
                "in/a", "content", WriteOption.contentType("application/pdf"), WriteOption.metadata("owner", "ann"));
    }

    @AfterEach
    void noStreamIsLeftOpen() {
        store.verifyClean();
        archive.verifyClean();
    }

    @Test
    void isOneReadAndOneWriteThatKeepsTheMetadata() {
        store.copyTo("in/a", archive, "2026/a");

        assertThat(archive)
                .file("2026/a")
                .hasContent("content")
                .hasContentType("application/pdf")
                .hasMetadata("owner", "ann");
        assertThat(store).hasOperationsExactly(read("in/a"), write("2026/a").in(archive));
    }

    @Test
    void theOptionsApplyToTheTarget(@TempDir Path folder) {
        ResourceStore disk = new DefaultResourceStore(new DiskBackend(folder)).scoped("old");

        ResourceInfo copy = store.scoped("in").copyTo("a", disk, "b", CREATE_NEW, WriteOption.metadata("owner", "bob"));
        assertThatThrownBy(() -> store.copyTo("in/a", disk, "b", CREATE_NEW))
                .isInstanceOf(ResourceConflictException.class);
        store.copyTo("in/a", disk, "b", APPEND);
        disk.copyTo("b", archive, "c");

        assertThat(copy).extracting(ResourceInfo::path, ResourceInfo::size).containsExactly("b", 7L);
        assertThat(archive)
                .file("c")
                .hasContent("contentcontent")
                .hasContentType("application/pdf")
                .hasMetadata("owner", "bob");
    }

    @Test
    void aSourceThatIsMissingOrBreaksOffWritesNothing() {
        store.on(READ, "in/a").afterBytes(3).fail();

        assertThatThrownBy(() -> store.copyTo("none", archive, "b")).isInstanceOf(ResourceNotFoundException.class);
        assertThatThrownBy(() -> store.copyTo("in/a", archive, "b")).hasMessageContaining("Cannot read 'in/a'");
        assertThat(archive).hasOnlyFiles();
    }

    @Test
    void aStoreWithoutMetadataCanGiveButRefusesToLoseAny() {
        StorageBackend memory = new MemoryBackend();
        ResourceStore bare = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return memory;
            }
        });
        bare.writeString("a.csv", "a");

        bare.copyTo("a.csv", archive, "a.csv");
        archive.copyTo("a.csv", bare, "b.csv");

        assertThatThrownBy(() -> store.copyTo("in/a", bare, "c")).hasMessageContaining("does not keep metadata");
        assertThat(bare.find("*").map(ResourceInfo::path)).containsExactly("a.csv", "b.csv");
    }

    @Test
    void metadataThatBreaksTheRulesIsNamed() throws IOException {
        StorageBackend memory = new MemoryBackend();
        memory.write(StorePath.of("a"), new byte[1], WriteMode.REPLACE.keeping(Map.of("tool-attrs", "1")));

        assertThatThrownBy(() -> new DefaultResourceStore(memory).copyTo("a", archive, "a"))
                .hasMessageContainingAll("'tool-attrs'", "To copy the content alone");
    }

    @Test
    void theStoreOfAnotherAuthorInheritsIt() {
        ResourceStore own = Mockito.mock(ResourceStore.class, Mockito.CALLS_REAL_METHODS);
        Mockito.doReturn(new ByteArrayInputStream(new byte[] {'a'})).when(own).newInputStream("a");

        own.copyTo("a", archive, "b");

        assertThat(archive).file("b").hasContent("a");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aLocationThatIsGivenAsAPathGetsOneWarning(CapturedOutput output) {
        store.writeString("12:00.txt", "");
        assertThat(output).doesNotContain("copyTo");

        store.copy("in/a", "store://archive/a");
        store.scoped("in").move("a", "s3://bucket/a");

        assertThat(output)
                .containsOnlyOnce("copyTo(")
                .contains("'store://archive/a' in store [memory:] looks like a location");
        assertThat(store.pathsOf("**/a")).containsExactly("in/s3:/bucket/a", "store:/archive/a");
    }
}
