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
 * The faults that lie in wait for one operation. They fire on the caller's thread, with no lock held. Threads can share
 * a stream on a mount, so {@code waiting}, {@code reached} and {@code progress} are guarded by {@code this}.
 */
public final class FaultTriggers {
    public static final FaultTriggers NONE = new FaultTriggers(null, List.of(), () -> false);

    private final @Nullable LogEntry operation;
    private final List<Fault> waiting;
    private final BooleanSupplier broken;
    private final Set<FaultStage> reached = EnumSet.noneOf(FaultStage.class);
    private long progress;

    /** Whenever {@code broken} says so, every step fails. */
    public FaultTriggers(@Nullable LogEntry operation, List<Fault> waiting, BooleanSupplier broken) {
        this.operation = operation;
        this.waiting = waiting;
        this.broken = broken;
    }

    /** Fires what waits at a stage. */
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

    /** Fires what lies within the next bytes or files. A fault that throws leaves {@link #progress} at its offset. */
    public void pass(long units) throws IOException {
        if (operation != null) {
            checkBroken();
            long end = progress() + units;
            fireAll(FaultStage.MID_STREAM, end);
            reachAtLeast(end);
        }
    }

    /** For a transfer whose length is known only afterwards: fires what is due now, and says how far it may go. */
    public long clearAhead() throws IOException {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        checkBroken();
        fireAll(FaultStage.MID_STREAM, progress() + 1);
        // Another thread may have come up to the next fault meanwhile.
        return Math.max(1, roomBeforeFault());
    }

    /** How many bytes can go through before the next fault is due. */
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

    /** How many bytes or files got through. */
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
