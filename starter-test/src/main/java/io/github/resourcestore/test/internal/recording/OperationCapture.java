package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.fault.FaultTriggers;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.text.Callers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** One operation on its way through the log and past its faults. */
public final class OperationCapture {

    private final LogEntry operation;
    private final FaultTriggers triggers;
    private final OperationLog log;
    private final boolean inSweep;
    private @Nullable OpenStream tracked;

    public OperationCapture(LogEntry operation, FaultTriggers triggers, OperationLog log, boolean inSweep) {
        this.inSweep = inSweep;
        this.operation = operation;
        this.triggers = triggers;
        this.log = log;
    }

    public void reach(FaultStage stage) throws IOException {
        if (triggers != FaultTriggers.NONE) {
            step(() -> {
                triggers.reach(stage);
                return stage;
            });
        }
    }

    void passWritten(int length) throws IOException {
        try {
            triggers.pass(length);
            operation.count(length);
        } catch (IOException | RuntimeException | Error ex) {
            operation.count(triggers.progress() - operation.bytes());
            log.ended(operation, Outcome.FAILED, ex);
            throw ex;
        }
    }

    public boolean hasFaults() {
        return triggers != FaultTriggers.NONE;
    }

    /** Fires what is due in a read, and says how many bytes it may take next. */
    public long clearAhead() throws IOException {
        return triggers.clearAhead();
    }

    public void count(int length) {
        operation.count(length);
        triggers.advance(length);
    }

    /** How many bytes can go through before a fault is due. */
    public long roomBeforeFault() {
        return triggers.roomBeforeFault();
    }

    /** Counts bytes that have been read, unless a fault lies among them. */
    public void passRead(long length) throws IOException {
        triggers.pass(length);
        operation.count(length);
    }

    /** The bytes of a copy that the JDK makes itself. */
    public void passCopied(long length) throws IOException {
        if (operation.type() == OperationType.COPY) {
            triggers.pass(length);
        } else if (operation.type() == OperationType.READ || operation.type() == OperationType.WRITE) {
            try {
                triggers.pass(length);
            } finally {
                operation.count(hasFaults() ? triggers.progress() : length);
            }
        }
    }

    /** One more file of a search or a listing, which has succeeded so far. */
    public void passFile() throws IOException {
        try {
            triggers.pass(1);
        } catch (IOException ex) {
            operation.failLate(ex);
            throw ex;
        }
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
                    passFile();
                } catch (IOException ex) {
                    throw new UncheckedIOException(ex);
                }
                return files.next();
            }
        };
    }

    /** Runs a part of the operation, which a failure ends. */
    public <T> T step(IoSupplier<T> step) throws IOException {
        if (tracked != null) {
            tracked.noteUse();
        }
        try {
            return step.get();
        } catch (IOException | RuntimeException | Error ex) {
            log.ended(operation, Outcome.FAILED, ex);
            throw ex;
        }
    }

    /** Runs the part that gives the operation its place in the log. A null outcome leaves it open. */
    public <T> T takeEffect(IoSupplier<T> step, @Nullable Outcome outcome) throws IOException {
        log.add(operation);
        Outcome ifThrown = Outcome.FAILED;
        try {
            T result = step.get();
            if (LogEntry.changesFiles(operation.type())) {
                ifThrown = Outcome.FAILED_AFTER_COMMIT;
                triggers.reach(FaultStage.AFTER_COMMIT);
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

    public <T> T finish(IoSupplier<T> step) throws IOException {
        return takeEffect(step, Outcome.SUCCEEDED);
    }

    /** Remembers where a stream was opened, until it is closed. */
    public void track(AutoCloseable stream) {
        track(stream, true);
    }

    /** One that cannot leak is only waited for, and let go of. */
    public void track(AutoCloseable stream, boolean mayLeak) {
        OpenStream opened = new OpenStream(operation, stream, mayLeak);
        tracked = opened;
        log.opened(opened);
    }

    /**
     * After a failed write: whether leaving the stream open is a leak. It is only in a sweep, and only if the caller
     * could have closed it.
     */
    public boolean mustStillBeClosed() {
        return inSweep && !Callers.isInAWrapperThatCannotClose();
    }

    /** Stops counting the stream as a leak. If it is still open at the end of the test, it is closed in this way. */
    public void excuse(AutoCloseable stream) {
        close(Outcome.FAILED);
        log.excuse(stream);
    }

    /** Ends a stream's operation, unless it has ended already. */
    public void close(Outcome outcome) {
        log.ended(operation, outcome, null);
        if (tracked != null) {
            tracked = null;
            log.closed(operation);
        }
    }
}
