package io.github.resourcestore.test.internal.session;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.unit.DataSize;

class CapturingResourceStoreTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @Test
    void setUpAndInspectionAreNeitherLoggedFaultedNorLimited() {
        CapturingResourceStore strict = CapturingResourceStore.inMemory(
                StoreSettings.DEFAULTS.withReadOnly(true).withMaxReadSize(DataSize.ofBytes(1)));
        strict.on(READ, "**").fail();
        strict.on(WRITE, "**").fail();

        strict.given("a", "\uFEFFtext");

        assertThat(strict.contentOf("a")).isEqualTo("\uFEFFtext");
        assertThat(strict.operations()).isEmpty();
    }

    @Test
    void aMistypedSeedIsAnError() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.givenAll("classpath:fixtures/odrers"))
                .withMessageContaining("Found no files at 'classpath:fixtures/odrers'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.givenAll("src/test/resources"))
                .withMessageContaining("read as store [classpath:src/test/resources/]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.givenAll("classpath:fixtures/orders/README.txt"))
                .withMessageContaining("It must be a folder");
    }

    @Test
    void anAppendStoresAnAnswerOnlyWhenItCommits() {
        store.givenAnswer("a", path -> "old".getBytes(UTF_8));

        store.newOutputStream("a", WriteOption.APPEND).abort();
        assertThat(store).hasOnlyFiles();
        store.write("a", out -> out.write('+'), WriteOption.APPEND);
        assertThat(store).hasOnlyFiles("a").file("a").hasContent("old+");
    }

    @Test
    void aRivalsWriteToAnAnsweredFileIsAConflict() {
        store.givenAnswer("*", path -> new byte[1]);
        WriteOption unchanged =
                WriteOption.ifVersion(store.stat("a").orElseThrow().version());

        store.given("a", "rival");
        assertThatThrownBy(() -> store.writeString("a", "", unchanged)).isInstanceOf(ResourceConflictException.class);
        assertThatThrownBy(() -> store.write("b", out -> store.given("b", "rival"), unchanged))
                .isInstanceOf(ResourceConflictException.class);
        assertThatThrownBy(() -> store.write("c", out -> store.given("c", "rival"), unchanged, WriteOption.APPEND))
                .isInstanceOf(ResourceConflictException.class);
        store.write("d", out -> out.write('x'), unchanged);

        assertThat(List.of("a", "b", "c", "d")).map(store::contentOf).containsExactly("rival", "rival", "rival", "x");
    }

    @Test
    void lookingAtAnAnswerDoesNotUseItUp() {
        AtomicInteger next = new AtomicInteger();
        store.given("n", "hidden");
        store.givenAnswer("*", path -> String.valueOf(next.incrementAndGet()).getBytes(UTF_8));

        assertThat(store.exists("n")).isTrue();
        assertThat(List.of(store.contentOf("n"), store.readString("n"), store.readString("n")))
                .containsExactly("1", "1", "2");
    }

    @Test
    void anAnsweredFileCanBeChangedLikeAnyOther() {
        store.givenAnswer("in/*", path -> path.getBytes(UTF_8));

        store.writeString("in/a", "+", APPEND);
        store.move("in/b", "b");
        store.delete("in/c");

        assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.writeString("in/d", "", CREATE_NEW));
        assertThat(store)
                .doesNotHaveFile("in/b")
                .doesNotHaveFile("in/c")
                .file("in/a")
                .hasContent("in/a+");
        assertThat(store).file("b").hasContent("in/b");
    }

    @Test
    void anUnclosedStreamIsReportedWithItsLineAndCommitsNothing() throws IOException {
        store.newWriter("out.txt").append("text").flush();

        assertThatThrownBy(store::verifyClean)
                .hasMessageMatching(
                        "(?s)1 stream was never closed:\n  write 'out.txt', opened at .*CommitsNothing\\(CapturingResourceStoreTest.java:\\d+\\); nothing was committed.*")
                .hasRootCauseMessage("The stream was opened here");
        assertThat(store).hasOnlyFiles();
    }

    @Test
    void aStreamFromBeforeAResetCannotReachTheNextTest() throws IOException {
        OutputStream stale = store.newOutputStream("late");

        store.reset();
        assertThatIOException().isThrownBy(stale::close).withMessageContaining("was reset");

        assertThat(store).hasOnlyFiles().hasOperationsExactly();
    }

    @Test
    void aResetLeavesARealBackEndsFilesAlone(@TempDir Path folder) throws IOException {
        CapturingResourceStore real = CapturingResourceStore.over(new DiskBackend(folder));
        real.given("seeded", "");
        real.writeString("written", "");
        OutputStream stale = real.newOutputStream("leaked");

        real.reset();
        assertThatIOException().isThrownBy(stale::close).withMessageContaining("was reset");

        assertThat(real).hasOnlyFiles("seeded", "written").hasOperationsExactly();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("seeded", "written", ".resource-store-lock");
        assertThatIllegalStateException().isThrownBy(() -> real.setClock(Clock.systemUTC()));
    }

    @Test
    void theClockGivesTimesButNotVersions() {
        Instant noon = Instant.parse("2026-01-01T12:00:00Z");
        store.setClock(Clock.fixed(noon, ZoneOffset.UTC));

        ResourceInfo first = store.writeString("a", "1");

        assertThat(first.lastModified()).isEqualTo(noon);
        assertThat(store.writeString("a", "2").version()).isNotEqualTo(first.version());
    }

    @Test
    void aFullDiskFailsInMidStreamUntilSomethingIsDeleted() throws IOException {
        store.setCapacity(DataSize.ofBytes(10));
        store.writeString("old", "123456");
        OutputStream out = store.newOutputStream("old");
        out.write(new byte[4]);

        assertThatThrownBy(() -> store.writeString("beside", "1")).hasRootCauseMessage("No space left on device");
        assertThatIOException().isThrownBy(() -> out.write(1)).withMessageContaining("No space left on device");
        assertThatIOException().isThrownBy(out::close);
        assertThatThrownBy(() -> store.copy("old", "copy")).hasRootCauseMessage("No space left on device");
        store.move("old", "moved");
        assertThat(store).file("moved").hasContent("123456");
        store.delete("moved");
        assertThat(store.writeBytes("new", new byte[10]).size()).isEqualTo(10);
    }
}
