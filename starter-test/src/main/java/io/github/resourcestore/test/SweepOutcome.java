package io.github.resourcestore.test;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What happened in one run of a sweep. */
public final class SweepOutcome {

    private final @Nullable SweepCase fault;
    private final @Nullable Operation operation;
    private final @Nullable Exception thrown;

    SweepOutcome(@Nullable SweepCase fault, @Nullable Operation operation, @Nullable Exception thrown) {
        this.fault = fault;
        this.operation = operation;
        this.thrown = thrown;
    }

    /** Whether the action returned normally, and so claimed to have done its job. */
    public boolean succeeded() {
        return thrown == null;
    }

    /** What the action threw. */
    public Optional<Exception> thrown() {
        return Optional.ofNullable(thrown);
    }

    /** The operation at which the fault fired; empty in the clean run. */
    public Optional<Operation> faultedOperation() {
        return Optional.ofNullable(operation);
    }

    /** Where in that operation the fault fired; empty in the clean run. */
    public Optional<FaultStage> stage() {
        return Optional.ofNullable(fault).map(SweepCase::stage);
    }

    /** Whether all I/O went on failing after the fault, rather than failing once. */
    public boolean isPersistent() {
        return fault != null && fault.persistent();
    }

    @Override
    public String toString() {
        return (fault == null ? "No fault" : fault.describe()) + ". The action "
                + (thrown == null ? "returned normally" : "threw " + Visible.clip(thrown.toString(), 300)) + ".";
    }
}
