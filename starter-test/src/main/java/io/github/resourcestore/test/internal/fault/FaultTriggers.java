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

/** The faults that lie in wait for one operation. They fire on the caller's thread, with no lock held. */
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

    public void reach(FaultStage stage) throws IOException {
        if (operation != null) {
            reached.add(stage);
            if (stage != FaultStage.AFTER_COMMIT) {
                checkBroken();
            }
            for (Fault fault = first(stage, Long.MAX_VALUE); fault != null; fault = first(stage, Long.MAX_VALUE)) {
                fire(fault);
            }
        }
    }

    /** Fires what lies within the next units. A fault leaves {@link #progress} at its offset. */
    public void pass(long units) throws IOException {
        if (operation != null) {
            checkBroken();
            long end = progress + units;
            for (Fault fault = first(FaultStage.MID_STREAM, end);
                    fault != null;
                    fault = first(FaultStage.MID_STREAM, end)) {
                progress = Math.max(progress, fault.offset());
                fire(fault);
            }
            progress = end;
        }
    }

    /** For a read, whose length is known only afterwards: fires what is due, and says how far it may go. */
    public long clearAhead() throws IOException {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        pass(1);
        progress--;
        return roomBeforeFault();
    }

    public long roomBeforeFault() {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        Fault next = first(FaultStage.MID_STREAM, Long.MAX_VALUE);
        return next == null ? Long.MAX_VALUE : next.offset() - progress;
    }

    public void advance(long units) {
        if (operation != null) {
            progress += units;
        }
    }

    /** Whether the operation got this far, and so could have failed there. */
    public boolean hasReached(FaultStage stage) {
        return stage == FaultStage.MID_STREAM ? progress > 0 : reached.contains(stage);
    }

    /** How many bytes or files got through. */
    public long progress() {
        return progress;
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

    private void fire(Fault fault) throws IOException {
        waiting.remove(fault);
        Objects.requireNonNull(operation).noteFault(fault.label());
        fault.effect().happen();
    }
}
