package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.internal.fault.Fault;
import io.github.resourcestore.test.internal.fault.FaultPlan;
import io.github.resourcestore.test.internal.fault.FaultTriggers;
import io.github.resourcestore.test.internal.log.LogEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a sweep's action: notes its operations across all stores, and plants at most one fault. */
final class SweepRun implements FaultPlan {

    private final @Nullable SweepCase planned;
    private final List<LogEntry> operations = new ArrayList<>();
    private final List<FaultTriggers> wires = new ArrayList<>();
    private volatile @Nullable LogEntry faulted;

    SweepRun(@Nullable SweepCase planned) {
        this.planned = planned;
    }

    @Override
    public synchronized FaultTriggers arm(LogEntry operation, List<Fault> faults) {
        operations.add(operation);
        if (planned != null
                && planned.point() == operations.size()
                && planned.request().equals(operation.shape())) {
            faults.add(0, new Fault(planned.stage(), planned.offset(), "sweep: " + planned.id(), () -> {
                faulted = operation;
                throw Fault.ioError();
            }));
        }
        FaultTriggers armed = new FaultTriggers(operation, faults, this::isBroken);
        wires.add(armed);
        return armed;
    }

    private boolean isBroken() {
        return faulted != null && planned != null && planned.persistent();
    }

    @Nullable
    LogEntry faulted() {
        return faulted;
    }

    synchronized List<String> requests() {
        return operations.stream().map(LogEntry::shape).toList();
    }

    /** Each stage that each operation reached, failing once and failing from then on. */
    synchronized List<SweepCase> cases() {
        List<SweepCase> cases = new ArrayList<>();
        for (int i = 0; i < operations.size(); i++) {
            FaultTriggers passed = wires.get(i);
            for (FaultStage stage : FaultStage.values()) {
                if (passed.hasReached(stage)) {
                    long offset = stage == FaultStage.MID_STREAM ? passed.progress() / 2 : 0;
                    cases.add(new SweepCase(i + 1, operations.get(i).shape(), stage, offset, false));
                    cases.add(new SweepCase(i + 1, operations.get(i).shape(), stage, offset, true));
                }
            }
        }
        return cases;
    }
}
