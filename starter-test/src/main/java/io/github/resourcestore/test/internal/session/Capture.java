package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.internal.fault.Tripwires;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.log.OperationLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** One operation on its way through the log and past its faults. */
final class Capture {

    private final LogEntry operation;
    private final Tripwires wires;
    private final OperationLog log;
    private @Nullable OpenStream tracked;

    Capture(LogEntry operation, Tripwires wires, OperationLog log) {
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
            operation.count(length);
        } catch (IOException | RuntimeException | Error ex) {
            operation.count(wires.progress() - operation.bytes());
            log.ended(operation, Outcome.FAILED, ex);
            throw ex;
        }
    }

    boolean hasFaults() {
        return wires != Tripwires.NONE;
    }

    /** Fires what is due in a read, and says how many bytes it may take next. */
    long clearAhead() throws IOException {
        return wires.clearAhead();
    }

    void countRead(int length) {
        operation.count(length);
        wires.advance(length);
    }

    /** Passes on what a search finds. It has succeeded once it has started, until a later step fails. */
    <T> Iterator<T> passFound(Iterator<T> files) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return files.hasNext();
                } catch (UncheckedIOException ex) {
                    operation.failLate(ex);
                    throw ex;
                }
            }

            @Override
            public T next() {
                try {
                    wires.pass(1);
                } catch (IOException ex) {
                    operation.failLate(ex);
                    throw new UncheckedIOException(ex);
                }
                return files.next();
            }
        };
    }

    /** Runs a part of the operation, which a failure ends. */
    <T> T step(Step<T> step) throws IOException {
        if (tracked != null) {
            tracked.noteUse();
        }
        try {
            return step.run();
        } catch (IOException | RuntimeException | Error ex) {
            log.ended(operation, Outcome.FAILED, ex);
            throw ex;
        }
    }

    /** Runs the part that gives the operation its place in the log. A null outcome leaves it open. */
    <T> T takeEffect(Step<T> step, @Nullable Outcome outcome) throws IOException {
        log.add(operation);
        Outcome ifThrown = Outcome.FAILED;
        try {
            T result = step.run();
            if (LogEntry.changesFiles(operation.type())) {
                ifThrown = Outcome.FAILED_AFTER_COMMIT;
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
        return takeEffect(step, Outcome.SUCCEEDED);
    }

    /** Remembers where a stream was opened, until it is closed. */
    void track(AutoCloseable stream) {
        OpenStream opened = new OpenStream(operation, stream);
        tracked = opened;
        log.opened(opened);
    }

    /** Ends a stream's operation, unless it has ended already. */
    void close(Outcome outcome) {
        log.ended(operation, outcome, null);
        if (tracked != null) {
            tracked = null;
            log.closed(operation);
        }
    }

    @FunctionalInterface
    interface Step<T> {
        T run() throws IOException;
    }
}
