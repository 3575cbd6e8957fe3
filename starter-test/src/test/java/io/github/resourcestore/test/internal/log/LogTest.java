package io.github.resourcestore.test.internal.log;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.copy;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.test.ResourceStoreAssert;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.unit.DataSize;

/** What the log and the history say, at their edges. */
class LogTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    private String failure(Consumer<ResourceStoreAssert> assertion) {
        return catchThrowable(() -> assertion.accept(assertThat(store))).getMessage();
    }

    @Test
    void anOperationShowsItsPartsAndEqualsOnlyItself() {
        store.given("a", "");
        store.copy("a", "b", APPEND);
        store.copy("a", "b", APPEND);
        Operation first = store.operations().get(0);

        assertThat(first)
                .returns("a", Operation::path)
                .returns(Optional.of("b"), Operation::target)
                .returns(Set.of(APPEND), Operation::options)
                .returns(false, Operation::isFaulted)
                .isEqualTo(store.operations().get(0))
                .hasSameHashCodeAs(store.operations().get(0))
                .isNotEqualTo(store.operations().get(1))
                .isNotEqualTo("a");
    }

    @Test
    void aFailureShowsItsReason() {
        store.given("A", "");
        assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("no such file");
        assertThatThrownBy(() -> store.readBytes("b")).hasMessageContaining("no such file");

        assertThat(store.operations())
                .map(Operation::toString)
                .containsExactly(
                        "read 'a', 0 bytes: FAILED (no such file, but 'A' exists, and differs only in case)",
                        "read 'b', 0 bytes: FAILED (no such file)");
    }

    @Test
    void anOpenReadHasHappenedAndAnOpenWriteComesLast() throws IOException {
        store.given("a", "");
        try (OutputStream out = store.newOutputStream("b");
                InputStream in = store.newInputStream("a")) {
            assertThat(store).hasOperationsInOrder(read("a"));
            assertThat(store.operations()).map(Operation::path).containsExactly("a", "b");
            assertThat(failure(it -> it.hasOperationsInOrder(read("a").failed())))
                    .contains("found no failed read 'a'");
            assertThat(failure(it -> it.hasOperationsExactly(read("a"), write("b"))))
                    .contains("operation 2 was write 'b', 0 bytes: STILL OPEN");
            assertThat(failure(it -> it.hasNoWrites("b"))).contains("STILL OPEN");
        }
    }

    @Test
    void oneOperationMeetsOneExpectationHoweverOftenTheLogIsAsked() {
        store.writeString("a", "");
        assertThat(store).hasOperationsInOrder(write("a"));
        assertThat(failure(it -> it.hasOperationsInOrder(write("a"), write("a"))))
                .contains("found no write 'a' after write 'a'");
        store.writeString("a", "");
        store.move("a", "b");

        assertThat(store).hasOperationsInOrder(write("a"), write("a"));
        assertThat(failure(it -> it.hasNoWrites("a")).lines()).hasSize(4);
        assertThat(failure(it -> it.hasNoWrites("b"))).endsWith("found:\n  move 'a' to 'b'");
    }

    @Test
    void exactlyMeansTheRightStoresInTheRightOrder() {
        CapturingResourceStore other = CapturingResourceStore.inMemory();
        assertThat(failure(it -> it.hasOperationsExactly(copy("a", "b")))).isEqualTo("""
                Expected exactly these operations:
                  copy 'a' to 'b'
                but operation 1 was missing, where copy 'a' to 'b' was expected.
                No operation was made on this store.""");
        other.writeString("a", "");
        store.writeString("a", "");

        assertThat(store).hasOperationsExactly(write("a").in(other), write("a"));
        assertThat(failure(it -> it.hasOperationsExactly(write("a"), write("a").in(other))))
                .contains("operation 1 was [store 2] write");
        assertThat(failure(ResourceStoreAssert::hasOperationsExactly)).startsWith("Expected no operations");
        assertThat(write("a").replacing()).hasToString("write 'a' [no options]");
    }

    @Test
    void aLogThatIsJustFullHasDroppedNothing() {
        store.setLogLimit(1, DataSize.ofBytes(1000));
        store.writeString("a", "");
        assertThat(store).hasOperationsExactly(write("a"));

        store.writeString("b", "");

        assertThat(failure(it -> it.hasOperationsExactly(write("b")))).startsWith("Cannot tell");
    }

    @Test
    void theHistoryKeepsWhatFitsAndAnAbortedWriteTakesNoRoom() throws IOException {
        store.setLogLimit(100, DataSize.ofBytes(2L * (10 + History.OVERHEAD)));
        try (ResourceOutputStream aborted = store.newOutputStream("x")) {
            aborted.write(new byte[10]);
            aborted.abort();
        }
        List.of("a", "b", "c").forEach(path -> store.writeBytes(path, new byte[10]));

        assertThat(store.historyOf("b")).hasSize(1);
        assertThatThrownBy(() -> store.historyOf("c"))
                .hasMessageStartingWith("Cannot tell: the history keeps 84 bytes");
    }

    @Test
    void appendsCostTheHistoryOnlyTheirOwnBytesAlsoInASweep() {
        store.setLogLimit(100, DataSize.ofKilobytes(3));
        IntStream.range(0, 20).forEach(i -> store.writeBytes("log", new byte[100], APPEND));
        assertThat(store.historyOf("log").get(19)).hasSize(2000);

        store.given("log", "other");
        store.writeString("log", "!", APPEND);

        assertThat(store.historyOf("log").get(20)).asString(UTF_8).isEqualTo("other!");
        store.sweepFaults(
                () -> store.writeString("a", "a"),
                outcome -> assertThat(store.historyOf("a")).hasSize(store.exists("a") ? 1 : 0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aQuestionWaitsForTheOutcomeOfAChangeThatIsVisibleAlready(boolean byIndex) {
        // The wait is short, and on a busy machine the other thread may miss it.
        assertThat(IntStream.range(0, 5)).anyMatch(attempt -> seesTheOutcome(byIndex));
    }

    private static boolean seesTheOutcome(boolean byIndex) {
        OperationLog log = new OperationLog();
        log.add(LogEntry.of(READ, StorePath.of("earlier")));
        log.recent();
        LogEntry entry = LogEntry.of(WRITE, StorePath.of("a"));
        log.add(entry);
        Thread test = Thread.currentThread();
        AtomicBoolean asked = new AtomicBoolean();
        new Thread(() -> {
                    while (test.getState() != Thread.State.TIMED_WAITING && !asked.get()) {
                        Thread.onSpinWait();
                    }
                    entry.end(Operation.Outcome.SUCCEEDED, null);
                })
                .start();

        boolean seen = byIndex
                ? log.firstAfter(0, new Expectation(WRITE, "a", Optional.empty(), null, false))
                        .isPresent()
                : log.timeline().endsWith("write 'a', 0 bytes");
        asked.set(true);
        return seen;
    }

    @Test
    void eventuallyTriesAgainAndKeepsADescriptionAndAMessage() {
        AtomicInteger tries = new AtomicInteger();

        assertThat(store)
                .eventually(
                        Duration.ofMinutes(1),
                        it -> assertThat(tries.incrementAndGet()).isEqualTo(3));

        store.given("d/a", "a");
        assertThat(tries).hasValue(3);
        assertThat(failure(it -> it.directory("d").as("the export").matches(Path.of("none"))))
                .startsWith("[the export] ");
        assertThat(failure(it -> it.withFailMessage("own").file("d/a").content().isEmpty()))
                .endsWith("own");
    }
}
