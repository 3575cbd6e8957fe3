package io.github.resourcestore.test;

import java.io.IOException;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The faults that lie in wait for one operation. They fire on the caller's thread, with no lock held. */
final class Tripwires {

    static final Tripwires NONE = new Tripwires(null, List.of(), null);

    private final @Nullable Operation operation;
    private final List<Fault> waiting;
    private final @Nullable SweepRun sweep;

    /** How far the operation got, from which a sweep learns where it can fail. */
    final Set<FaultStage> reached = EnumSet.noneOf(FaultStage.class);

    long progress;

    Tripwires(@Nullable Operation operation, List<Fault> waiting, @Nullable SweepRun sweep) {
        this.operation = operation;
        this.waiting = waiting;
        this.sweep = sweep;
    }

    void reach(FaultStage stage) throws IOException {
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
    void pass(long units) throws IOException {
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
    long clearAhead() throws IOException {
        if (operation == null) {
            return Long.MAX_VALUE;
        }
        pass(1);
        progress--;
        Fault next = first(FaultStage.MID_STREAM, Long.MAX_VALUE);
        return next == null ? Long.MAX_VALUE : next.offset() - progress;
    }

    void advance(long units) {
        if (operation != null) {
            progress += units;
        }
    }

    private @Nullable Fault first(FaultStage stage, long before) {
        return waiting.stream()
                .filter(fault -> fault.stage() == stage && fault.offset() < before)
                .min(Comparator.comparingLong(Fault::offset))
                .orElse(null);
    }

    private void checkBroken() throws IOException {
        if (sweep != null && sweep.isBroken()) {
            Objects.requireNonNull(operation).injected = "sweep: still failing";
            throw Fault.ioError();
        }
    }

    private void fire(Fault fault) throws IOException {
        waiting.remove(fault);
        Objects.requireNonNull(operation).injected = fault.label();
        fault.effect().happen();
    }
}
