package io.github.resourcestore.test.internal.fault;

import static io.github.resourcestore.test.OperationType.COPY;
import static io.github.resourcestore.test.OperationType.DELETE;
import static io.github.resourcestore.test.OperationType.LIST;
import static io.github.resourcestore.test.OperationType.MOVE;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.STAT;
import static io.github.resourcestore.test.OperationType.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.FaultRule;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.test.OperationType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FaultRuleTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    private void perform(ResourceStore target, OperationType type) {
        switch (type) {
            case READ -> target.readBytes("d/a");
            case WRITE -> target.writeString("d/b", "");
            case STAT -> target.exists("d/a");
            case LIST -> target.list("d");
            case DELETE -> target.deleteAll("d");
            case COPY -> target.copy("d/a", "b");
            case MOVE -> target.move("d/a", "b");
        }
    }

    @ParameterizedTest
    @EnumSource(OperationType.class)
    void everyTypeCanFailInMemoryAndOverDisk(OperationType type, @TempDir Path folder) {
        for (CapturingResourceStore target : List.of(store, CapturingResourceStore.over(new DiskBackend(folder)))) {
            IOException cause = new IOException("boom");
            target.given("d/a", "");
            target.on(type, "d/**").fail(cause);

            assertThatThrownBy(() -> perform(target, type))
                    .isExactlyInstanceOf(ResourceStoreException.class)
                    .hasCause(cause);

            assertThat(target).hasOnlyFiles("d/a");
            assertThat(target.operations())
                    .singleElement()
                    .matches(Operation::isFaulted)
                    .asString()
                    .endsWith("FAILED (boom) <- on(" + type + ", \"d/**\").fail(...)");
            target.verifyClean();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"WRITE", "DELETE", "COPY", "MOVE"})
    void aFailureAfterCommitLeavesTheChange(OperationType type) {
        store.given("d/a", "");
        store.on(type, "d/**").failAfterCommit();

        assertThatThrownBy(() -> perform(store, type)).isExactlyInstanceOf(ResourceStoreException.class);

        assertThat(store.operations().get(0).outcome()).isEqualTo(Operation.Outcome.FAILED_AFTER_COMMIT);
        assertThat(store.find("**").map(ResourceInfo::path).toList()).isNotEqualTo(List.of("d/a"));
    }

    @Test
    void nthAndTimesChooseTheTurns() {
        store.on(STAT, "*").nth(2).times(2).fail();

        assertThat(IntStream.range(0, 5).mapToObj(i -> catchThrowable(() -> store.exists("a")) != null))
                .containsExactly(false, true, true, false, false);
    }

    @Test
    void aWriteFailsAfterItsBytesAndNeverCommits() throws IOException {
        store.given("a", "old");
        store.on(WRITE, "a").afterBytes(3).fail(new IOException("No space left on device"));
        OutputStream out = store.newOutputStream("a");

        out.write(new byte[2]);
        assertThatIOException()
                .isThrownBy(() -> out.write(new byte[2]))
                .withMessageEndingWith("No space left on device");
        assertThatIOException().isThrownBy(out::close);
        assertThatThrownBy(() -> store.write(
                        "a", swallowing -> assertThatIOException().isThrownBy(() -> swallowing.write(new byte[4]))))
                .hasRootCauseMessage("No space left on device");

        assertThat(store).file("a").hasContent("old");
        assertThat(store.operations()).extracting(Operation::bytes).containsExactly(3L, 3L);
    }

    @Test
    void aReadDeliversItsBytesAndThenFails() throws IOException {
        store.given("a", "one\ntwo\n");
        store.on(READ, "a").afterBytes(5).fail();

        try (BufferedReader reader = store.newReader("a")) {
            assertThat(reader.readLine()).isEqualTo("one");
            assertThatIOException().isThrownBy(reader::readLine).withMessageContaining("Input/output error");
        }
        assertThatThrownBy(() -> store.readString("a")).isExactlyInstanceOf(ResourceStoreException.class);
        assertThat(store.operations())
                .extracting(Operation::bytes, Operation::outcome)
                .containsOnly(tuple(5L, Operation.Outcome.FAILED));
    }

    @Test
    void aHookCanPlayARivalFromAnyThread() {
        String version = store.writeString("n", "mine").version();
        store.on(WRITE, "n")
                .times(1)
                .run(() -> CompletableFuture.runAsync(() -> store.writeString("n", "rival"))
                        .orTimeout(30, TimeUnit.SECONDS)
                        .join());

        assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.write("n", out -> out.write(1), WriteOption.ifVersion(version)));

        assertThat(store).file("n").hasHistory("mine", "rival");
    }

    @Test
    void turnsAreCountedExactlyAcrossThreads() {
        store.on(WRITE, "*").times(500).fail();

        long failures = IntStream.range(0, 2000)
                .parallel()
                .filter(i -> catchThrowable(() -> store.writeString("f" + i, "")) != null)
                .count();

        assertThat(failures).isEqualTo(500);
        store.verifyClean();
    }

    @Test
    void aLiteralPathMatchesOnlyItself() {
        store.onPath(WRITE, "a*.txt").fail();

        store.writeString("ab.txt", "");

        assertThatThrownBy(() -> store.writeString("a*.txt", "")).isInstanceOf(ResourceStoreException.class);
    }

    @Test
    void aRuleThatNeverFiredNamesTheNearestPaths() {
        store.on(WRITE, "out/reprot.txt").fail();
        store.writeString("out/report.txt", "");

        assertThatThrownBy(store::verifyClean).hasMessage("""
                The rule on(WRITE, "out/reprot.txt").fail() never fired; 0 operations matched it.
                Nearest paths that were used:
                  write 'out/report.txt'
                Operations:
                  1. write 'out/report.txt', 0 bytes""");
    }

    @Test
    void unfinishedAndUnusedUpRulesFailToo() {
        store.on(READ, "a").times(2);
        store.on(STAT, "a").times(2).run(() -> {});
        store.on(WRITE, "a").afterBytes(3).fail();
        store.exists("a");
        store.writeString("a", "123");

        assertThatThrownBy(store::verifyClean)
                .hasMessageContainingAll(
                        "on(READ, \"a\").times(2) is unfinished",
                        "fired only 1 time",
                        "needs content longer than 3 bytes");
    }

    @Test
    void aRuleThatCouldNotWorkIsRefused() {
        FaultRule finished = store.on(WRITE, "a");
        finished.fail();

        assertThatIllegalStateException().isThrownBy(() -> finished.times(1)).withMessageContaining("is finished");
        assertThatIllegalStateException()
                .isThrownBy(() -> store.on(READ, "a").failAfterCommit())
                .withMessageContaining("commits nothing");
        assertThatIllegalStateException()
                .isThrownBy(() -> store.on(LIST, "").afterBytes(1))
                .withMessageContaining("READ and WRITE");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.on(READ, "a").nth(0));
    }
}
