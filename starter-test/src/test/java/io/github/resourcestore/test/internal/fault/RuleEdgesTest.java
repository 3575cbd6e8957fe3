package io.github.resourcestore.test.internal.fault;

import static io.github.resourcestore.test.OperationType.DELETE;
import static io.github.resourcestore.test.OperationType.LIST;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.STAT;
import static io.github.resourcestore.test.OperationType.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OperationLog;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;

/** Rules and sweeps at the edges of what they accept. */
class RuleEdgesTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    private String complaint() {
        return catchThrowable(store::verifyClean).getMessage().replaceFirst("(?s)\n(Operations:|No operation).*", "");
    }

    @Test
    void aRuleReadsAsItWasWrittenAndRefusesWhatMakesNoSense() {
        assertThat(store.on(WRITE, "a").nth(1).times(1).afterBytes(0))
                .hasToString("on(WRITE, \"a\").nth(1).times(1).afterBytes(0)");
        assertThatThrownBy(() -> store.on(WRITE, "a").times(0)).hasMessage("times must be at least 1");
        assertThatThrownBy(() -> store.on(WRITE, "a").afterBytes(-1)).hasMessage("afterBytes must not be negative");
        assertThatThrownBy(() -> store.on(WRITE, "a").afterBytes(0).failAfterCommit())
                .hasMessageContaining("cannot be combined");
    }

    @Test
    void afterNoBytesIsNotAtTheStart() {
        store.on(WRITE, "a").afterBytes(0).fail();
        assertThat(complaint())
                .isEqualTo("The rule on(WRITE, \"a\").afterBytes(0).fail() never fired; 0 operations matched it.");

        store.writeString("a", "");

        assertThat(complaint()).contains("It needs content longer than 0 bytes.");
    }

    @Test
    void nthAloneIsOneTurn() {
        store.on(STAT, "a").nth(2).fail();

        assertThat(IntStream.range(0, 4).mapToObj(turn -> catchThrowable(() -> store.exists("a")) != null))
                .containsExactly(false, true, false, false);
    }

    @Test
    void aPatternIncludesItsDirectoryForListingAndDeletingAlone() {
        store.on(LIST, "d/**").fail();
        store.on(DELETE, "d/**").fail();
        store.on(STAT, "d/**").fail();

        assertThatThrownBy(() -> store.list("d")).hasMessageContaining("injected");
        assertThatThrownBy(() -> store.deleteAll("d")).hasMessageContaining("injected");
        assertThat(store.exists("d")).isFalse();
    }

    @Test
    void aRuleThatAnotherGotAheadOfSaysSo() {
        store.on(WRITE, "a").fail();
        store.on(WRITE, "a").failAfterCommit();

        assertThatThrownBy(() -> store.writeString("a", "")).hasMessageContaining("injected");

        assertThat(complaint())
                .contains("1 operation matched it. The operation failed, or was given up, before the rule could act.");
    }

    @Test
    void theNearestPathsIncludeTargetsAndAPatternGetsNoHintAgainstPatterns() {
        List.of("bb", "bc", "bd", "far/away/source").forEach(path -> store.writeString(path, ""));
        store.on(WRITE, "b?t").fail();
        store.copy("far/away/source", "bat");

        assertThat(complaint())
                .contains("0 operations matched it.\nNearest paths that were used:\n  copy 'far/away/source' to 'bat'");
    }

    @Test
    void tenUnusedRulesAreExplainedAndTheRestCounted() {
        IntStream.range(0, 10).forEach(number -> store.on(READ, "a" + number).fail());
        assertThat(complaint().lines()).hasSize(10);

        store.on(READ, "b").fail();

        assertThat(complaint()).endsWith("... and 1 more rule.");
    }

    @Test
    void anAssertionThatFailsInAHookOnTheTestsThreadIsTheTestsToCatch() {
        store.on(WRITE, "a").run(() -> assertThat(store).file("lock"));

        assertThatThrownBy(() -> store.writeString("a", "")).isInstanceOf(AssertionError.class);

        assertThatNoException().isThrownBy(store::verifyClean);
    }

    @Test
    void aReadInPiecesStopsAtItsFault() throws IOException {
        store.given("a", "0123456789");
        store.on(READ, "a").afterBytes(5).fail();

        try (InputStream in = store.newInputStream("a")) {
            assertThat(in.readNBytes(3)).hasSize(3);
            assertThat(in.read(new byte[7])).isEqualTo(2);
            assertThatIOException().isThrownBy(in::read);
        }
    }

    @Test
    void aLastingFaultStopsEveryLaterStepAlsoOfAStreamThatIsOpen() {
        store.given("in", "text");
        store.sweepOnly("2:open:from-then-on");
        List<Throwable> failures = new ArrayList<>();

        store.sweepFaults(
                () -> {
                    failures.clear();
                    try (InputStream in = store.newInputStream("in")) {
                        Stream.<ThrowableAssert.ThrowingCallable>of(
                                        () -> store.exists("a"), () -> store.exists("b"), in::read)
                                .forEach(step -> failures.add(catchThrowable(step)));
                    }
                },
                outcome -> outcome.stage().ifPresent(stage -> {
                    assertThat(failures).doesNotContainNull();
                    assertThat(store.operations().get(2)).asString().endsWith("<- sweep: still failing");
                }));

        assertThat(failures).hasSize(3).doesNotContainNull();
    }

    @Test
    void eachTestGetsItsOwnCopyOfAClasssRules() {
        Rules ofClass = new Rules();
        Rule rule = Rule.on(STAT, "a");
        rule.fail();
        ofClass.add(rule);
        Rules first = new Rules();
        first.inherit(ofClass);
        assertThatIOException()
                .isThrownBy(
                        () -> first.arm(LogEntry.of(STAT, StorePath.of("a"))).reach(FaultStage.OPEN));

        Rules second = new Rules();
        second.inherit(ofClass);

        assertThat(second.complaints(new OperationLog()))
                .singleElement()
                .asString()
                .contains("never fired");
    }
}
