package io.github.resourcestore.test;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.test.Operations.copy;
import static io.github.resourcestore.test.Operations.delete;
import static io.github.resourcestore.test.Operations.list;
import static io.github.resourcestore.test.Operations.move;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.stat;
import static io.github.resourcestore.test.Operations.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.StoreSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.unit.DataSize;

class StoreAssertionsTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @Test
    void hasOnlyFilesReportsBothSides() {
        store.given("a", "");
        store.given("b", "");

        assertThat(store).hasOnlyFiles("/b", "a");
        assertThatThrownBy(() -> assertThat(store).hasOnlyFiles("a", "c"))
                .hasMessageContaining("Missing:\n  'c'\nUnexpected:\n  'b'");
    }

    @Test
    void doesNotHaveFileShowsTheFileAndRefusesADirectory() {
        store.given("d/errors.txt", "boom\n");

        assertThatThrownBy(() -> assertThat(store).doesNotHaveFile("d/errors.txt"))
                .hasMessageContaining("it exists, with 5 bytes: boom\\n");
        assertThatThrownBy(() -> assertThat(store).doesNotHaveFile("d")).hasMessageContaining("a directory with files");
    }

    @Test
    void doesNotHaveFileIsNotFooledByAPattern() {
        store.given("out/a.txt", "");

        assertThat(store).doesNotHaveFile("out/*.csv");
        assertThatThrownBy(() -> assertThat(store).doesNotHaveFile("out/*.txt"))
                .hasMessageContaining("as a pattern it matches files.\nFound:\n  'out/a.txt'");
    }

    static Stream<Consumer<ResourceStore>> changesToIn() {
        return Stream.of(
                s -> s.writeString("in/b", ""),
                s -> s.newOutputStream("in/b").abort(),
                s -> s.delete("in/a"),
                s -> s.deleteAll("in"),
                s -> s.deleteAll(""),
                s -> s.move("in/a", "x"),
                s -> s.copy("out", "in/b"),
                s -> s.scoped("in").writeString("b", ""));
    }

    @ParameterizedTest
    @MethodSource("changesToIn")
    void hasNoWritesSeesWhatAReadOnlyStoreRefused(Consumer<ResourceStore> change) {
        CapturingResourceStore readOnly = CapturingResourceStore.inMemory(StoreSettings.DEFAULTS.withReadOnly(true));
        assertThatThrownBy(() -> change.accept(readOnly)).hasMessageContaining("read-only");

        assertThatThrownBy(() -> assertThat(readOnly).hasNoWrites("in/**"))
                .hasMessageContainingAll("Expected no writes", "FAILED (the store is read-only)");
    }

    @ParameterizedTest
    @MethodSource("changesToIn")
    void hasNoWritesSeesEveryKindOfChange(Consumer<ResourceStore> change) {
        store.given("in/a", "");
        store.copy("in/a", "out");
        store.deleteAll("inbox");
        assertThat(store).hasNoWrites("in/**").hasNoWrites("in");

        change.accept(store);

        assertThatThrownBy(() -> assertThat(store).hasNoWrites("in/**"))
                .hasMessageStartingWith("Expected no writes to 'in/**', but found:");
        assertThatThrownBy(() -> assertThat(store).hasNoWrites("in"))
                .hasMessageStartingWith("Expected no writes to 'in'");
        assertThatThrownBy(() -> assertThat(store).hasNoWrites()).hasMessageContaining("copy 'in/a' to 'out'");
    }

    @Test
    void eachCallIsOneOperationWhicheverMethodMadeIt() throws IOException {
        store.given("d/a", "x".repeat(100_000));

        store.readLines("d/a");
        store.withLocalCopy("d/a", Files::size);
        store.resource("d/a").getContentAsByteArray();
        store.writeFrom("b", new ByteArrayResource(new byte[100_000]));
        store.exists("b");
        store.find("d/**").forEach(file -> {});
        store.copy("b", "c");
        store.move("c", "d/e/c");
        store.deleteAll("d");

        assertThat(store)
                .hasOperationsExactly(
                        read("d/a"),
                        read("d/a"),
                        read("d/a"),
                        write("b"),
                        stat("b"),
                        list("d"),
                        copy("b", "c"),
                        move("c", "d/e/c"),
                        delete("d"));
        assertThat(store.operations().subList(0, 4))
                .extracting(Operation::bytes, Operation::outcome)
                .containsOnly(tuple(100_000L, Operation.Outcome.SUCCEEDED));
    }

    @Test
    void aWriteTakesItsPlaceWhenItIsCommitted() {
        store.write("copy", out -> store.delete("source"));

        assertThatThrownBy(() -> assertThat(store).hasOperationsInOrder(write("copy"), delete("source")))
                .hasMessage("""
                Expected these operations in order:
                  write 'copy'
                  delete 'source'
                but found no delete 'source' after write 'copy'.
                Operations:
                  1. delete 'source'
                  2. write 'copy', 0 bytes""");
    }

    @Test
    void modeOutcomeAndStoreMustAllFit() {
        CapturingResourceStore other = CapturingResourceStore.inMemory();
        store.writeString("a", "", APPEND);
        store.newOutputStream("b").abort();
        other.writeString("c", "");

        assertThat(store)
                .hasOperationsExactly(
                        write("a").with(APPEND), write("b").failed(), write("c").in(other));
        assertThatThrownBy(
                        () -> assertThat(store).hasOperationsInOrder(write("a").replacing()))
                .hasMessageContaining("found no write 'a' [no options]");
        assertThatThrownBy(() -> assertThat(store).hasOperationsInOrder(write("b")))
                .hasMessageContaining("found no write 'b'");
        assertThatThrownBy(
                        () -> assertThat(store).hasOperationsInOrder(write("c").in(other), write("a")))
                .hasMessageContaining("3. [store 2] write 'c'");
        assertThatThrownBy(() -> assertThat(store).hasOperationsExactly(write("a")))
                .hasMessageContaining("operation 2 was write 'b', 0 bytes: ABORTED, one too many");
        assertThatThrownBy(() -> assertThat(other).hasOperationsExactly(write("c"), read("c")))
                .hasMessageContaining("operation 2 was missing, where read 'c' was expected");
        assertThatIllegalArgumentException().isThrownBy(() -> assertThat(store).hasOperationsInOrder());
    }

    @Test
    void eventuallyGivesUpWithTheLastFailure() {
        assertThatThrownBy(() -> assertThat(store).eventually(Duration.ofMillis(1), s -> s.file("never")))
                .hasMessageStartingWith("Still failing after 1 ms: Expected file 'never' to exist");
    }

    @Test
    void messagesStayShortAfterTenThousandOperations() {
        IntStream.range(0, 10_000).forEach(i -> store.writeString("f" + i, ""));

        assertThat(List.<Runnable>of(
                        () -> assertThat(store).file("g"),
                        () -> assertThat(store).hasOnlyFiles(),
                        () -> assertThat(store).hasNoWrites(),
                        () -> assertThat(store).hasOperationsExactly()))
                .allSatisfy(assertion -> assertThatThrownBy(assertion::run)
                        .message()
                        .hasSizeLessThan(1200)
                        .containsPattern("9,9\\d\\d (more|earlier)"));
    }

    @Test
    void aSwitchAddsTheCallingLine() {
        store.setRecordCallers(true);

        store.scoped("d").writeString("a", "");

        assertThat(store.operations().get(0))
                .asString()
                .matches("write 'd/a', 0 bytes at .*aSwitchAddsTheCallingLine\\(StoreAssertionsTest.java:\\d+\\)");
    }

    @Test
    void pastItsLimitsTheLogSaysSoRatherThanGuess() {
        store.setLogLimit(2, DataSize.ofBytes(200));
        store.writeString("in/big", "x".repeat(300));
        store.write("streamed", out -> out.write(new byte[300]));
        assertThat(store).file("in/big").hasContent("x".repeat(300)).wasWrittenTimes(1);
        assertThatThrownBy(() -> store.historyOf("in/big"))
                .hasMessageContaining("Cannot tell: the history keeps 200 bytes");
        assertThatThrownBy(() -> assertThat(store).file("streamed").chunks())
                .hasMessageContaining("dropped data on 'streamed'");

        store.writeString("third", "");

        assertThat(List.<Runnable>of(
                        store::operations,
                        () -> assertThat(store).hasNoWrites("in/**"),
                        () -> store.historyOf("in/big"),
                        () -> assertThat(store).file("streamed").chunks(),
                        () -> assertThat(store).file("third").wasWrittenTimes(0)))
                .allSatisfy(
                        query -> assertThatThrownBy(query::run).hasMessageContainingAll("Cannot tell", "setLogLimit"));
    }
}
