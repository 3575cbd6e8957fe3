package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.internal.log.LogEntry;
import java.util.List;

/** Has the last word on what lies in wait for each operation, as one run of a sweep does. */
@FunctionalInterface
public interface FaultPlan {

    /** Takes the faults of the test's own rules, in a list that it may change. */
    FaultTriggers arm(LogEntry operation, List<Fault> faults);
}
