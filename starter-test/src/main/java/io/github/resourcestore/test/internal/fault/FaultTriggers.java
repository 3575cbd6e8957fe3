package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.internal.log.LogEntry;
import java.io.IOException;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The faults that are planned for one operation and have yet to fire. They fire on the caller's thread, with no lock
 * held. Threads can share a stream on a mount, so {@code waiting}, {@code reached} and {@code progress} are guarded by
 * {@code this}.
 */
public final class FaultTriggers {
    public static final FaultTriggers NONE = new FaultTriggers(null, List.of(), () -> false);

    private final @Nullable LogEntry operation;
    private final List<Fault> waiting;
    private final BooleanSupplier broken;
    private final Set<FaultStage> reached = EnumSet.noneOf(FaultStage.class);
    private long progress;

    /**
     * Creates the triggers of one operation.
     *
     * @param broken while it returns true, every step before or at the commit fails, as after a sweep's lasting fault
     */
    public FaultTriggers(@Nullable LogEntry operation, List<Fault> waiting, BooleanSupplier broken) {
        this.operation = operation;
        this.waiting = waiting;
        this.broken = broken;
    }

    /** Notes that the operation has reached a stage, and fires the faults that are planned there. */
    public void reach(FaultStage stage) throws IOException {
        if (operation != null) {
            synchronized (this) {
                reached.add(stage);
            }
            if (stage != FaultStage.AFTER_COMMIT) {
                checkBroken();
            }
            fireAll(stage, Long.MAX_VALUE);
        }
    }

    /** Fires the faults within the next bytes or files. One that throws leaves {@link #progress} at its offset. */
    public void pass(long units) throws IOException {
        if (operation != null) {
            checkBroken();
            long end = progress() + units;
            fireAll(FaultStage.MID_STREAM, end);
            reachAtLeast(end);
        }
    }

    /**
     * Fires the faults that are due now, and returns how many bytes, at least 1, may pass before the next is due. It is
     * for a transfer whose length is known only afterwards; report that length to {@link #advance}.
     */
    public long clearAhead() throws IOException {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        checkBroken();
        fireAll(FaultStage.MID_STREAM, progress() + 1);
        // Another thread may have come up to the next fault meanwhile.
        return Math.max(1, roomBeforeFault());
    }

    /** Returns how many bytes can go through before the next fault is due. */
    public long roomBeforeFault() {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        synchronized (this) {
            Fault next = first(FaultStage.MID_STREAM, Long.MAX_VALUE);
            return next == null ? Long.MAX_VALUE : next.offset() - progress;
        }
    }

    /** Counts bytes that {@link #clearAhead} has let through. */
    public void advance(long units) {
        if (operation != null) {
            synchronized (this) {
                progress += units;
            }
        }
    }

    /** Whether the operation got this far, and so could have failed there. */
    public synchronized boolean hasReached(FaultStage stage) {
        return stage == FaultStage.MID_STREAM ? progress > 0 : reached.contains(stage);
    }

    /** Returns how many bytes or files got through. */
    public synchronized long progress() {
        return progress;
    }

    private synchronized void reachAtLeast(long position) {
        progress = Math.max(progress, position);
    }

    private void fireAll(FaultStage stage, long before) throws IOException {
        for (Fault fault = take(stage, before); fault != null; fault = take(stage, before)) {
            Objects.requireNonNull(operation).noteFault(fault.label());
            fault.effect().happen();
        }
    }

    /** Removes and returns the stage's first fault with an offset below {@code before}, so that it fires only once. */
    private synchronized @Nullable Fault take(FaultStage stage, long before) {
        Fault fault = first(stage, before);
        if (fault != null) {
            waiting.remove(fault);
            reachAtLeast(stage == FaultStage.MID_STREAM ? fault.offset() : 0);
        }
        return fault;
    }

    private @Nullable Fault first(FaultStage stage, long before) {
        return waiting.stream()
                .filter(fault -> fault.stage() == stage && fault.offset() < before)
                .min(Comparator.comparingLong(Fault::offset))
                .orElse(null);
    }

    private void checkBroken() throws IOException {
        if (broken.getAsBoolean()) {
            Objects.requireNonNull(operation).noteFault("sweep: still failing");
            throw Fault.ioError();
        }
    }
}
