package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import io.github.resourcestore.test.internal.log.MergedLog;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.session.SweepOptions;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Finds an action's I/O points in a clean run, then fails each in every way that it can fail. */
public final class Sweep {

    private static final String MUST_REPEAT =
            "\nA sweep needs the same operations in the same order each time. Look for random or timed names, parallel work, state kept in memory, and other stores, which can be passed to sweepFaults.";

    private final List<StoreState> stores;
    private final Action action;
    private final Check check;
    private boolean failing;

    public Sweep(List<StoreState> stores, Action action, Check check) {
        Assert.state(stores.stream().noneMatch(store -> store.session().isTrial()), "This store is already in a sweep");
        this.stores = stores;
        this.action = action;
        this.check = check;
    }

    public Coverage run() {
        try {
            return runAllCases();
        } finally {
            // The test may go on writing to a stream that it opened before the sweep.
            stores.forEach(store -> store.session().onDisk(OnDisk::checkOut));
        }
    }

    private Coverage runAllCases() {
        SweepRun clean = cleanRun(true);
        List<String> requests = clean.requests();
        if (requests.isEmpty()) {
            throw new AssertionError(
                    "The action did no I/O on this store, so there is nothing to sweep. Does it use another store?");
        }
        requireSame(requests, cleanRun(false).requests());
        List<SweepCase> cases = select(clean.cases());
        Map<SweepCase, Failure> failures = new LinkedHashMap<>();
        for (SweepCase planned : cases) {
            attempt(new SweepRun(planned), planned, true).ifPresent(failure -> failures.put(planned, failure));
            failing = !failures.isEmpty();
        }
        if (!failures.isEmpty()) {
            throw report(failures, cases.size());
        }
        return new Coverage(requests.size(), cases.size());
    }

    private SweepRun cleanRun(boolean first) {
        SweepRun run = new SweepRun(null);
        Optional<Failure> failure = attempt(run, null, first);
        if (failure.isPresent()) {
            String heading = first
                    ? "The sweep's clean run failed, before any fault.\n"
                    : "The action's second clean run failed where its first passed." + MUST_REPEAT + "\n";
            throw new AssertionError(heading + failure.get().text, failure.get().cause);
        }
        return run;
    }

    private static void requireSame(List<String> first, List<String> second) {
        int i = Arrays.mismatch(first.toArray(), second.toArray());
        if (i >= 0) {
            throw new AssertionError("The action's I/O changes between clean runs. Point " + (i + 1) + " was first "
                    + (i < first.size() ? first.get(i) : "absent") + " and then "
                    + (i < second.size() ? second.get(i) : "absent") + "." + MUST_REPEAT);
        }
    }

    private List<SweepCase> select(List<SweepCase> cases) {
        SweepOptions options = stores.get(0).session().sweepOptions();
        String only = options.only();
        if (only != null) {
            List<SweepCase> chosen = cases.stream()
                    .filter(candidate -> candidate.id().equals(only))
                    .toList();
            if (chosen.isEmpty()) {
                throw new AssertionError("This sweep has no case \"" + only + "\". Its cases are:"
                        + Visible.list(cases.stream().map(SweepCase::id).toList(), 10));
            }
            return chosen;
        }
        if (cases.size() > options.limit()) {
            throw new AssertionError("The sweep needs " + Visible.count(cases.size(), "run") + ", and the limit is "
                    + options.limit() + ". Give the action fewer files, or call store.setSweepLimit(" + cases.size()
                    + ").");
        }
        return cases;
    }

    /** Runs the action in sessions of its own, so that the test's files, log and rules stay as they were. */
    private Optional<Failure> attempt(SweepRun run, @Nullable SweepCase planned, boolean checked) {
        List<Session> originals = stores.stream().map(StoreState::session).toList();
        List<Session> trials =
                originals.stream().map(session -> session.trial(run)).toList();
        install(trials);
        try {
            Exception thrown;
            try {
                thrown = runAction();
            } catch (AssertionError ex) {
                String fault = planned == null ? "No fault" : planned.describe();
                return Optional.of(new Failure(
                        fault + ". An assertion in the action failed: " + ex.getMessage() + timelines(), ex));
            }
            if (planned != null && run.faulted() == null) {
                throw new AssertionError(
                        "The action's I/O changes between runs: it did not reach point " + planned.point() + ", "
                                + planned.request() + ", as it had before." + MUST_REPEAT + timelines());
            }
            RunReport outcome = new RunReport(planned, run.faulted(), thrown);
            if (planned == null && thrown != null) {
                return Optional.of(new Failure(outcome + timelines(), thrown));
            }
            return checked ? judge(outcome, trials) : Optional.empty();
        } finally {
            install(originals);
            trials.forEach(Session::discard);
        }
    }

    private @Nullable Exception runAction() {
        try {
            action.run();
            return null;
        } catch (Exception ex) {
            return ex;
        }
    }

    private Optional<Failure> judge(RunReport outcome, List<Session> trials) {
        try {
            for (Session trial : trials) {
                // Once the sweep has failed, a wait in each further case would only delay the report.
                trial.verifyClosed(!failing);
                trial.stopObserving();
            }
            check.check(outcome);
            return Optional.empty();
        } catch (AssertionError | Exception ex) {
            String complaint = ex instanceof AssertionError
                    ? String.valueOf(ex.getMessage()).strip()
                    : "The check threw " + ex;
            String timelines = timelines();
            return Optional.of(
                    new Failure(outcome + "\n" + complaint + (complaint.endsWith(timelines) ? "" : timelines), ex));
        }
    }

    private String timelines() {
        return new MergedLog(stores.stream().map(StoreState::namedLog).toList()).timeline();
    }

    private void install(List<Session> sessions) {
        for (int i = 0; i < stores.size(); i++) {
            stores.get(i).lifecycle().switchTo(sessions.get(i));
        }
    }

    private static AssertionError report(Map<SweepCase, Failure> failures, int cases) {
        Map.Entry<SweepCase, Failure> first = failures.entrySet().iterator().next();
        List<String> others = failures.keySet().stream()
                .skip(1)
                .map(other -> other.id() + "  " + other.request())
                .toList();
        return new AssertionError(
                failures.size() + " of " + Visible.count(cases, "sweep case") + " failed. The first:\n"
                        + first.getValue().text
                        + "\nTo replay just this case, put this line before the sweep:\n  store.sweepOnly(\""
                        + first.getKey().id() + "\");"
                        + (others.isEmpty() ? "" : "\nThe others:" + Visible.list(others, 8)),
                first.getValue().cause);
    }

    private record Failure(String text, Throwable cause) {}

    /** The code under test. */
    @FunctionalInterface
    public interface Action {
        void run() throws Exception;
    }

    /** What must hold after each run. */
    @FunctionalInterface
    public interface Check {
        void check(RunReport run) throws Exception;
    }

    /** How many operations the clean run made, and how many faulted runs were checked. */
    public record Coverage(int points, int cases) {}
}
