package io.github.resourcestore.test;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a sweep's action: notes its operations across all stores, and plants at most one fault. */
final class SweepRun {

    private final @Nullable SweepCase planned;
    private final List<Operation> operations = new ArrayList<>();
    private final List<Tripwires> wires = new ArrayList<>();
    private volatile @Nullable Operation faulted;

    SweepRun(@Nullable SweepCase planned) {
        this.planned = planned;
    }

    synchronized Tripwires arm(Operation operation, List<Fault> faults) {
        operations.add(operation);
        if (planned != null
                && planned.point() == operations.size()
                && planned.request().equals(operation.request())) {
            faults.add(0, new Fault(planned.stage(), planned.offset(), "sweep: " + planned.id(), () -> {
                faulted = operation;
                throw Fault.ioError();
            }));
        }
        Tripwires armed = new Tripwires(operation, faults, this);
        wires.add(armed);
        return armed;
    }

    boolean isBroken() {
        return faulted != null && planned != null && planned.persistent();
    }

    @Nullable
    Operation faulted() {
        return faulted;
    }

    synchronized List<String> requests() {
        return operations.stream().map(Operation::request).toList();
    }

    /** Each stage that each operation reached, failing once and failing from then on. */
    synchronized List<SweepCase> cases() {
        List<SweepCase> cases = new ArrayList<>();
        for (int i = 0; i < operations.size(); i++) {
            Tripwires passed = wires.get(i);
            for (FaultStage stage : FaultStage.values()) {
                if (stage == FaultStage.MID_STREAM ? passed.progress > 0 : passed.reached.contains(stage)) {
                    long offset = stage == FaultStage.MID_STREAM ? passed.progress / 2 : 0;
                    cases.add(new SweepCase(i + 1, operations.get(i).request(), stage, offset, false));
                    cases.add(new SweepCase(i + 1, operations.get(i).request(), stage, offset, true));
                }
            }
        }
        return cases;
    }
}
