package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.sweep.RunReport;
import io.github.resourcestore.test.internal.sweep.SweepCase;
import java.util.Optional;

/** What happened in one run of a sweep. */
public final class SweepOutcome {

    private final RunReport run;

    SweepOutcome(RunReport run) {
        this.run = run;
    }

    /** Whether the action returned normally, and so claimed to have done its job. */
    public boolean succeeded() {
        return run.thrown() == null;
    }

    /** What the action threw. */
    public Optional<Exception> thrown() {
        return Optional.ofNullable(run.thrown());
    }

    /** The operation at which the fault fired; empty in the clean run. */
    public Optional<Operation> faultedOperation() {
        return Optional.ofNullable(run.operation()).map(Operation::new);
    }

    /** Where in that operation the fault fired; empty in the clean run. */
    public Optional<FaultStage> stage() {
        return Optional.ofNullable(run.fault()).map(SweepCase::stage);
    }

    /** Whether all I/O went on failing after the fault, rather than failing once. */
    public boolean isPersistent() {
        return Optional.ofNullable(run.fault()).filter(SweepCase::persistent).isPresent();
    }

    @Override
    public String toString() {
        return run.toString();
    }
}
