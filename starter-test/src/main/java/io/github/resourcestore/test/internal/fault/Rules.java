package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OperationLog;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The rules of one test. */
public final class Rules {

    private final List<Rule> rules = new CopyOnWriteArrayList<>();
    private volatile @Nullable FaultPlan plan;

    public void add(Rule rule) {
        rules.add(rule);
    }

    /** Takes over another test's rules as they stand, for one run of a sweep. */
    public void rehearse(Rules original, FaultPlan run) {
        original.rules.forEach(rule -> add(rule.copy()));
        plan = run;
    }

    public boolean isRehearsal() {
        return plan != null;
    }

    public Tripwires arm(LogEntry operation) {
        FaultPlan run = plan;
        if (rules.isEmpty() && run == null) {
            return Tripwires.NONE;
        }
        List<Fault> faults = new ArrayList<>();
        for (Rule rule : rules) {
            Fault fault = rule.arm(operation);
            if (fault != null) {
                faults.add(fault);
            }
        }
        return run == null ? new Tripwires(operation, faults, () -> false) : run.arm(operation, faults);
    }

    /** A paragraph on each rule that did not do what it says. */
    public List<String> complaints(OperationLog log) {
        List<LogEntry> used = rules.isEmpty() ? List.of() : log.recent();
        return rules.stream().flatMap(rule -> rule.complaint(used).stream()).toList();
    }
}
