package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.text.PrefixIndex;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fault rules of one session, and the sweep's plan if the session is for a run of a sweep. */
public final class Rules {

    /** How many unmet rules a failure message explains. */
    private static final int MOST_EXPLAINED = 10;

    /** Null until the first rule, since most tests have none. Writes are guarded by {@code this}. */
    private volatile @Nullable PrefixIndex<Rule> rules;

    private volatile @Nullable FaultPlan plan;

    public synchronized void add(Rule rule) {
        PrefixIndex<Rule> index = Objects.requireNonNullElseGet(rules, PrefixIndex::new);
        index.add(rule.prefix(), rule);
        rules = index;
    }

    private List<Rule> all() {
        PrefixIndex<Rule> index = rules;
        return index == null ? List.of() : index.all();
    }

    /** Copies the test's rules as they stand for one run of a sweep, and adds that run's plan. */
    public void copyForSweep(Rules original, FaultPlan run) {
        original.all().forEach(rule -> add(rule.copy(true)));
        plan = run;
    }

    /** Copies the rules that were set up for a whole class, so that each test counts its own firings. */
    public void inherit(Rules ofClass) {
        ofClass.all().forEach(rule -> add(rule.copy(false)));
    }

    public boolean isInSweep() {
        return plan != null;
    }

    /** Returns the faults for an operation that is starting, and counts it in each rule that it matches. */
    public FaultTriggers arm(LogEntry operation) {
        FaultPlan run = plan;
        PrefixIndex<Rule> index = rules;
        if (index == null && run == null) {
            return FaultTriggers.NONE;
        }
        List<Fault> faults = new ArrayList<>();
        for (Rule rule : index == null ? List.<Rule>of() : index.candidates(Rule.subjectsOf(operation))) {
            Fault fault = rule.arm(operation);
            if (fault != null) {
                faults.add(fault);
            }
        }
        return run == null ? new FaultTriggers(operation, faults, () -> false) : run.arm(operation, faults);
    }

    /** Returns a paragraph on each of the first few rules that did not fire as they should, and a count of the rest. */
    public List<String> complaints(OperationLog log) {
        List<Rule> unmet = all().stream().filter(rule -> !rule.isMet()).toList();
        List<String> complaints = new ArrayList<>();
        unmet.stream().limit(MOST_EXPLAINED).forEach(rule -> complaints.add(rule.complaint(log.recent())));
        if (unmet.size() > MOST_EXPLAINED) {
            complaints.add("... and " + Visible.count(unmet.size() - MOST_EXPLAINED, "more rule") + ".");
        }
        return complaints;
    }
}
