package io.github.resourcestore.test;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One operation on its way through the log and past its faults. */
final class Capture {

    final Operation operation;
    final Tripwires wires;
    private final OperationLog log;
    private boolean tracked;

    Capture(Operation operation, Tripwires wires, OperationLog log) {
        this.operation = operation;
        this.wires = wires;
        this.log = log;
    }

    void reach(FaultStage stage) throws IOException {
        if (wires != Tripwires.NONE) {
            step(() -> {
                wires.reach(stage);
                return stage;
            });
        }
    }

    void passWritten(int length) throws IOException {
        try {
            wires.pass(length);
            operation.bytes += length;
        } catch (IOException | RuntimeException | Error ex) {
            operation.bytes = wires.progress;
            log.ended(operation, Operation.Outcome.FAILED, ex);
            throw ex;
        }
    }

    /** Runs a part of the operation, which a failure ends. */
    <T> T step(Step<T> step) throws IOException {
        try {
            return step.run();
        } catch (IOException | RuntimeException | Error ex) {
            log.ended(operation, Operation.Outcome.FAILED, ex);
            throw ex;
        }
    }

    /** Runs the part that gives the operation its place in the log. A null outcome leaves it open. */
    <T> T takeEffect(Step<T> step, Operation.@Nullable Outcome outcome) throws IOException {
        log.add(operation);
        Operation.Outcome ifThrown = Operation.Outcome.FAILED;
        try {
            T result = step.run();
            if (operation.type().changesFiles()) {
                ifThrown = Operation.Outcome.FAILED_AFTER_COMMIT;
                wires.reach(FaultStage.AFTER_COMMIT);
            }
            if (outcome != null) {
                operation.end(outcome, null);
            }
            return result;
        } catch (IOException | RuntimeException | Error ex) {
            operation.end(ifThrown, ex);
            throw ex;
        }
    }

    <T> T finish(Step<T> step) throws IOException {
        return takeEffect(step, Operation.Outcome.SUCCEEDED);
    }

    /** Remembers where a stream was opened, until it is closed. */
    void track(AutoCloseable stream) {
        tracked = true;
        log.opened(new OperationLog.OpenStream(operation, new Throwable("The stream was opened here"), stream));
    }

    void untrack() {
        if (tracked) {
            tracked = false;
            log.closed(operation);
        }
    }

    void closeRead() {
        untrack();
        log.ended(operation, Operation.Outcome.SUCCEEDED, null);
    }

    @FunctionalInterface
    interface Step<T> {
        T run() throws IOException;
    }
}
