package io.github.resourcestore.test.internal.sweep;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.SweepAction;
import io.github.resourcestore.test.SweepCheck;
import io.github.resourcestore.test.SweepOutcome;
import io.github.resourcestore.test.SweepResult;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Each planted bug must be caught, and its corrected twin must pass the same check. */
class SweepTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @BeforeEach
    void seed() {
        store.given("source", "content");
    }

    private void assertCaught(SweepAction bug, SweepAction twin, SweepCheck check, String... report) {
        assertThatThrownBy(() -> store.sweepFaults(bug, check))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(report);
        assertThat(store.sweepFaults(twin, check).cases()).isPositive();
        assertThat(store).hasOnlyFiles("source").hasOperationsExactly();
    }

    private static void swallowing(Runnable action) {
        try {
            action.run();
        } catch (ResourceStoreException ex) {
            // The planted bug.
        }
    }

    private void moveUnsafely() {
        byte[] content = store.readBytes("source");
        store.delete("source");
        store.writeBytes("target", content);
    }

    private void moveSafely() {
        store.writeBytes("target", store.readBytes("source"));
        store.delete("source");
    }

    private void contentSurvives(SweepOutcome outcome) {
        assertThat(store)
                .file(!outcome.succeeded() && store.exists("source") ? "source" : "target")
                .hasContent("content");
    }

    @Test
    void deletingTheSourceBeforeTheCopyIsSafe() {
        assertCaught(
                this::moveUnsafely,
                this::moveSafely,
                this::contentSurvives,
                "8 of 16 sweep cases failed",
                "I/O point 2, delete 'source', failed after its commit, once",
                "2. delete 'source': FAILED AFTER COMMIT",
                "store.sweepOnly(\"2:after-commit:once\");");
    }

    @Test
    void swallowingAnExceptionAndReportingSuccess() {
        assertCaught(
                () -> swallowing(() -> store.copy("source", "target")),
                () -> store.copy("source", "target"),
                outcome -> {
                    if (outcome.succeeded()) {
                        assertThat(store).file("target").hasContent("content");
                    }
                },
                "The action returned normally",
                "Expected file 'target' to exist");
    }

    @Test
    void committingATruncatedFileThroughTryWithResources() {
        assertCaught(
                () -> {
                    try (InputStream in = store.newInputStream("source");
                            OutputStream out = store.newOutputStream("target")) {
                        in.transferTo(out);
                    }
                },
                () -> store.writeFrom("target", store.resource("source")),
                outcome -> {
                    if (store.exists("target")) {
                        assertThat(store).file("target").hasContent("content");
                    }
                },
                "read 'source', failed in mid-stream",
                "+ con");
    }

    @Test
    void appendingTwiceAfterAnAmbiguousSuccess() {
        assertCaught(
                () -> {
                    try {
                        store.writeString("source", "!", APPEND);
                    } catch (ResourceStoreException ex) {
                        store.writeString("source", "!", APPEND);
                    }
                },
                () -> {
                    WriteOption unchanged = WriteOption.ifVersion(
                            store.stat("source").orElseThrow().version());
                    try {
                        store.writeString("source", "!", APPEND, unchanged);
                    } catch (ResourceStoreException ex) {
                        store.writeString("source", "!", APPEND, unchanged);
                    }
                },
                outcome -> assertThat(store)
                        .file("source")
                        .content()
                        .matches(outcome.succeeded() ? "content!" : "content!?"),
                "1 of 8 sweep cases failed",
                "failed after its commit, once",
                "content!!");
    }

    @Test
    void leakingAStreamOnTheErrorPath() {
        assertCaught(
                () -> {
                    InputStream in = store.newInputStream("source");
                    store.writeBytes("target", in.readAllBytes());
                    in.close();
                },
                () -> store.read("source", in -> store.writeBytes("target", in.readAllBytes())),
                outcome -> assertThat(store).file("source").hasContent("content"),
                "1 stream was never closed",
                "(SweepTest.java:");
    }

    @Test
    void theCheckSeesEveryStageOnceAndFromThenOn() {
        List<String> seen = new ArrayList<>();

        SweepResult result = store.sweepFaults(
                () -> {
                    swallowing(() -> store.writeString("a", "ab"));
                    store.find("source").forEach(file -> {});
                },
                outcome ->
                        seen.add(outcome.faultedOperation().map(Operation::type).orElse(null) + " "
                                + outcome.stage().orElse(null) + " " + outcome.isPersistent() + " "
                                + outcome.thrown().isPresent()));

        assertThat(result).hasToString("12 cases passed at 2 I/O points");
        assertThat(seen)
                .containsExactly(
                        "null null false false",
                        "WRITE OPEN false false",
                        "WRITE OPEN true true",
                        "WRITE MID_STREAM false false",
                        "WRITE MID_STREAM true true",
                        "WRITE COMMIT false false",
                        "WRITE COMMIT true true",
                        "WRITE AFTER_COMMIT false false",
                        "WRITE AFTER_COMMIT true true",
                        "LIST OPEN false true",
                        "LIST OPEN true true",
                        "LIST MID_STREAM false true",
                        "LIST MID_STREAM true true");
    }

    @Test
    void oneLineReplaysOneCase() {
        store.sweepOnly("3:commit:once");
        assertThatThrownBy(() -> store.sweepFaults(this::moveUnsafely, this::contentSurvives))
                .hasMessageContainingAll("1 of 1 sweep case failed", "failed at its commit");

        store.sweepOnly("9:open:once");
        assertThatThrownBy(() -> store.sweepFaults(this::moveUnsafely, this::contentSurvives))
                .hasMessageContaining("no case \"9:open:once\"");
    }

    @Test
    void aRulesFiringsBeforeAndInASweepAddUp() {
        store.on(OperationType.STAT, "source").times(2).fail();
        assertThatThrownBy(() -> store.exists("source")).hasMessageContaining("Cannot look up");

        store.sweepFaults(
                () -> assertThat(catchThrowable(() -> store.exists("source"))).isNotNull(), outcome -> {});

        assertThat(catchThrowable(store::verifyClean)).isNull();
    }

    @Test
    void aSearchThatFailsHalfwayIsLoggedAsFailed() {
        store.sweepOnly("1:mid-stream:once");

        assertThatThrownBy(() -> store.sweepFaults(
                        () -> store.find("**").forEach(file -> {}),
                        outcome -> assertThat(outcome.succeeded()).isTrue()))
                .hasMessageContaining("1. list '**': FAILED");
    }

    @Test
    void anAssertionThatFailsInsideTheActionNamesItsCase() {
        SweepAction asserting =
                () -> assertThat(catchThrowable(() -> store.delete("source"))).isNull();

        assertThatThrownBy(() -> store.sweepFaults(asserting, outcome -> {}))
                .hasMessageContainingAll(
                        "An assertion in the action failed",
                        "have it throw an exception instead of asserting",
                        "store.sweepOnly(\"1:open:once\");");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aReplayLineThatWasLeftInIsPointedOut(CapturedOutput output) {
        store.sweepOnly("1:open:once");

        store.sweepFaults(() -> store.delete("source"), outcome -> {});

        assertThat(output).contains("This sweep runs only 1 of its 4 cases, because of sweepOnly(\"1:open:once\")");
    }

    @Test
    void aSweepCannotStartInsideAnother() {
        assertThatThrownBy(() -> store.sweepFaults(
                        () -> store.sweepFaults(() -> store.delete("source"), outcome -> {}), outcome -> {}))
                .hasMessageContaining("This store is already in a sweep");
    }

    @Test
    void aSweepMayHaveExactlyAsManyCasesAsItsLimit() {
        store.setSweepLimit(4);
        assertThat(store.sweepFaults(() -> store.delete("source"), outcome -> {})
                        .cases())
                .isEqualTo(4);
    }

    @Test
    void aRuleLeadsTheSweepIntoAFallback() {
        SweepAction withFallback = () -> {
            try {
                store.move("source", "target");
            } catch (ResourceStoreException ex) {
                moveUnsafely();
            }
        };
        SweepCheck nothingIsLost = outcome -> assertThat(store).files("*").isNotEmpty();
        store.on(OperationType.MOVE, "**").fail();

        assertThatThrownBy(() -> store.sweepFaults(withFallback, nothingIsLost))
                .hasMessageContaining("delete 'source', failed after its commit");
    }

    @Test
    void aSweepThatWouldProveNothingSaysWhy() {
        AtomicInteger runs = new AtomicInteger();
        SweepCheck anything = outcome -> {};

        assertThatThrownBy(() -> store.sweepFaults(() -> {}, anything)).hasMessageContaining("did no I/O");
        assertThatThrownBy(() -> store.sweepFaults(
                        () -> {
                            if (runs.incrementAndGet() == 1) {
                                store.delete("f");
                            } else {
                                store.exists("f");
                            }
                        },
                        anything))
                .hasMessageContaining("Point 1 was first delete 'f' and then stat 'f'");
        assertThatThrownBy(() -> store.sweepFaults(() -> store.readBytes("missing"), anything))
                .hasMessageContaining("clean run failed, before any fault");
        store.setSweepLimit(15);
        assertThatThrownBy(() -> store.sweepFaults(this::moveSafely, anything))
                .hasMessageContaining("needs 16 runs, and the limit is 15");
    }

    @Test
    void severalStoresAndRealFoldersAreRestored(@TempDir Path folder) {
        CapturingResourceStore real = CapturingResourceStore.over(new DiskBackend(folder, false));
        real.given("d/old", "old");

        SweepResult result = store.sweepFaults(
                () -> {
                    real.deleteAll("d");
                    real.writeFrom("d", store.resource("source"), CREATE_NEW);
                    store.delete("source");
                },
                outcome ->
                        assertThat(store.exists("source") || real.exists("d")).isTrue(),
                real);

        assertThat(result.points()).isEqualTo(4);
        assertThat(real).hasOnlyFiles("d/old").file("d/old").hasContent("old");
    }
}
