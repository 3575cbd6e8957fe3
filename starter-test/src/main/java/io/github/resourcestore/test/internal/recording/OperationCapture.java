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

/** Follows one operation from its start to its end: fires its faults, counts its bytes, and logs its outcome. */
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

    /** Fires the faults that wait at a stage. If one throws, the operation is logged as failed. */
    public void reach(FaultStage stage) throws IOException {
        if (triggers != FaultTriggers.NONE) {
            step(() -> {
                triggers.reach(stage);
                return stage;
            });
        }
    }

    /** Counts bytes that are about to be written. If a fault among them throws, only those before it are counted. */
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

    /** Fires the faults that are due in a read, and returns how many bytes may be read before the next is due. */
    public long clearAhead() throws IOException {
        return triggers.clearAhead();
    }

    public void count(int length) {
        operation.count(length);
        triggers.advance(length);
    }

    /** Returns how many bytes can go through before a fault is due. */
    public long roomBeforeFault() {
        return triggers.roomBeforeFault();
    }

    /** Fires the faults that lie among bytes that have been read, and counts the bytes unless one throws. */
    public void passRead(long length) throws IOException {
        triggers.pass(length);
        operation.count(length);
    }

    /** Fires the faults among the bytes of a copy that the JDK makes itself, and counts them for a read or write. */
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

    /** Counts one more file of a search or listing. If a fault throws, the outcome changes from success to failure. */
    public void passFile() throws IOException {
        try {
            triggers.pass(1);
        } catch (IOException ex) {
            operation.failLate(ex);
            throw ex;
        }
    }

    /** Wraps a lazy search's results, so that a fault or failure during the iteration marks the search as failed. */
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

    /** Runs a part of the operation. If it throws, the operation is logged as failed. */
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

    /**
     * Logs the operation, runs the step in which it takes effect, and then fires a change's after-commit faults.
     *
     * @param outcome the outcome if the step succeeds; null leaves the operation open, as for a stream
     */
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

    /**
     * Remembers a stream until it is closed, so that the end of the test can wait for it and release it.
     *
     * @param mayLeak whether the caller could forget to close it; only then is the opening stack trace kept
     */
    public void track(AutoCloseable stream, boolean mayLeak) {
        OpenStream opened = new OpenStream(operation, stream, mayLeak);
        tracked = opened;
        log.opened(opened);
    }

    /**
     * Whether a stream whose write has just failed still counts as a leak if it is left open. It does only in a sweep,
     * and only if the caller is able to close it.
     */
    public boolean mustStillBeClosed() {
        return inSweep && !Callers.isInAWrapperThatCannotClose();
    }

    /**
     * Stops counting a failed stream as a leak.
     *
     * @param stream closed when the session is discarded, in case the caller never closes the real one
     */
    public void excuse(AutoCloseable stream) {
        close(Outcome.FAILED);
        log.excuse(stream);
    }

    /** Notes that the stream was closed. The operation gets this outcome unless it already has one. */
    public void close(Outcome outcome) {
        log.ended(operation, outcome, null);
        if (tracked != null) {
            tracked = null;
            log.closed(operation);
        }
    }
}
