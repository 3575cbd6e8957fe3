package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.internal.log.LogEntry;
import java.util.List;

/** Makes the final choice of faults for each operation, after the test's rules. Each run of a sweep has one. */
@FunctionalInterface
public interface FaultPlan {

    /**
     * Returns the triggers for an operation that is starting.
     *
     * @param faults the faults from the test's own rules, in a list that this method may change
     */
    FaultTriggers arm(LogEntry operation, List<Fault> faults);
}
