package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.MergedLog;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.session.SweepOptions;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Runs one fault sweep: finds an action's I/O points in clean runs, then fails each in every way that it can fail. The
 * package's documentation tells the steps.
 */
public final class Sweep {

    private static final String MUST_REPEAT =
            "\nA sweep needs as many operations of each type in each run; names and order may differ. Look for"
                    + " state kept in memory or in a database, work that the action does not wait for, and other stores, which can be passed to sweepFaults.";

    private static final String ASSERTION_IN_ACTION =
            "\nIf the action may fail in this way under a fault, as a request does that gets status 500, have it throw an exception instead of asserting.";

    private final List<TestStoreBackend> stores;
    private final Action action;
    private final Check check;
    private final WorkerThreads workers = new WorkerThreads();
    /** Whether a case has failed so far. */
    private boolean failing;

    public Sweep(List<TestStoreBackend> stores, Action action, Check check) {
        Assert.state(
                stores.stream().noneMatch(store -> store.session().isInSweep()), "This store is already in a sweep");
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
        if (clean.steps().isEmpty()) {
            throw new AssertionError(
                    "The action did no I/O on this store, so there is nothing to sweep. Does it use another store?");
        }
        SweepRun second = cleanRun(false);
        SweepPlan plan = new SweepPlan(clean, second);
        plan.differenceOf(second).ifPresent(difference -> {
            throw new AssertionError("The action's I/O changes between clean runs. " + difference + MUST_REPEAT);
        });
        List<SweepCase> cases = select(plan);
        Map<SweepCase, Failure> failures = new LinkedHashMap<>();
        for (SweepCase planned : cases) {
            runCase(plan, planned).ifPresent(failure -> failures.put(planned, failure));
            failing = !failures.isEmpty();
        }
        if (!failures.isEmpty()) {
            throw report(failures, cases.size());
        }
        return new Coverage(plan.points(), cases.size());
    }

    /**
     * Runs one case, and returns its failure if it has one. A run in which the fault does not fire proves nothing, so
     * the case is then run again with the next aim. If all aims miss, the whole sweep fails.
     */
    private Optional<Failure> runCase(SweepPlan plan, SweepCase planned) {
        String timelines = "";
        for (Supplier<SweepRun.Aim> aim : plan.aimsAt(planned)) {
            SweepRun run = new SweepRun(aim.get());
            Attempt attempt = attempt(run, planned, true);
            if (attempt.failure != null || run.faulted() != null) {
                return Optional.ofNullable(attempt.failure);
            }
            timelines = attempt.timelines;
            if (plan.differenceOf(run).isPresent()) {
                break;
            }
        }
        throw new AssertionError("The action's I/O changes between runs: it did not reach point "
                + planned.point().number() + ", " + planned.point().request() + ", as it had before." + MUST_REPEAT
                + timelines);
    }

    private SweepRun cleanRun(boolean first) {
        SweepRun run = new SweepRun(null);
        Failure failure = attempt(run, null, first).failure;
        if (failure != null) {
            String heading = first
                    ? "The sweep's clean run failed, before any fault.\n"
                    : "The action's second clean run failed where its first passed." + MUST_REPEAT + "\n";
            throw new AssertionError(heading + failure.text, failure.cause);
        }
        return run;
    }

    private List<SweepCase> select(SweepPlan plan) {
        List<SweepCase> cases = plan.cases();
        SweepOptions options = stores.get(0).session().sweepOptions();
        String only = options.only();
        if (only != null) {
            List<SweepCase> chosen = plan.find(only).stream().toList();
            if (chosen.isEmpty()) {
                throw new AssertionError("This sweep has no case \"" + only + "\". Its cases are:"
                        + Visible.list(cases.stream().map(SweepCase::id).toList(), 10));
            }
            LogFactory.getLog(Sweep.class)
                    .warn("This sweep runs only 1 of its " + cases.size() + " cases, because of sweepOnly(\"" + only
                            + "\"). Remove that line when the case is mended.");
            return chosen;
        }
        if (cases.size() > options.limit()) {
            throw new AssertionError("The sweep needs " + Visible.count(cases.size(), "run") + ", and the limit is "
                    + options.limit() + ". Give the action fewer files, or call store.setSweepLimit(" + cases.size()
                    + ").");
        }
        return cases;
    }

    /**
     * Runs the action once, in sessions of its own, so that the test's files, log and rules stay as they were.
     *
     * @param planned the case to run, or null for a clean run
     * @param checked whether to look for leaks and call the check afterwards
     */
    private Attempt attempt(SweepRun run, @Nullable SweepCase planned, boolean checked) {
        List<Session> originals = stores.stream().map(TestStoreBackend::session).toList();
        List<Session> sessions = IntStream.range(0, stores.size())
                .mapToObj(i -> originals.get(i).forSweepRun(run.planFor(i)))
                .toList();
        install(sessions);
        try {
            Throwable thrown = runAction();
            workers.awaitIdle(run, thrown != null);
            RunReport outcome =
                    new RunReport(planned, run.faulted(), thrown instanceof Exception exception ? exception : null);
            if (thrown instanceof AssertionError) {
                String text = outcome.cause() + ". An assertion in the action failed: " + thrown.getMessage()
                        + (planned == null ? "" : ASSERTION_IN_ACTION);
                return new Attempt(new Failure(outcome.request(), text + timelines(), thrown), "");
            }
            if (planned == null && thrown != null) {
                return new Attempt(new Failure("", outcome + timelines(), thrown), "");
            }
            boolean missed = planned != null && run.faulted() == null;
            return missed ? new Attempt(null, timelines()) : new Attempt(checked ? judge(outcome, sessions) : null, "");
        } finally {
            install(originals);
            sessions.forEach(Session::discard);
        }
    }

    private @Nullable Throwable runAction() {
        try {
            action.run();
            return null;
        } catch (AssertionError | Exception ex) {
            return ex;
        }
    }

    /** Looks for open streams and calls the test's check. Returns null if both pass. */
    private @Nullable Failure judge(RunReport outcome, List<Session> sessions) {
        try {
            for (Session swept : sessions) {
                // Once the sweep has failed, a wait in each further case would only delay the report.
                swept.verifyClosed(!failing);
                swept.stopObserving();
            }
            check.check(outcome);
            return null;
        } catch (AssertionError | Exception ex) {
            String complaint = ex instanceof AssertionError
                    ? String.valueOf(ex.getMessage()).strip()
                    : "The check threw " + ex;
            String timelines = timelines();
            String text = outcome + "\n" + complaint + (complaint.endsWith(timelines) ? "" : timelines);
            return new Failure(outcome.request(), text, ex);
        }
    }

    private String timelines() {
        return new MergedLog(stores.stream().map(TestStoreBackend::namedLog).toList()).timeline();
    }

    private void install(List<Session> sessions) {
        for (int i = 0; i < stores.size(); i++) {
            stores.get(i).lifecycle().switchTo(sessions.get(i));
        }
    }

    private static AssertionError report(Map<SweepCase, Failure> failures, int cases) {
        Map.Entry<SweepCase, Failure> first = failures.entrySet().iterator().next();
        List<String> others = failures.entrySet().stream()
                .skip(1)
                .map(other -> other.getKey().id() + (other.getKey().byName() ? "" : "  " + other.getValue().request))
                .toList();
        return new AssertionError(
                failures.size() + " of " + Visible.count(cases, "sweep case") + " failed. The first:\n"
                        + first.getValue().text
                        + "\nTo replay just this case, put this line before the sweep:\n  store.sweepOnly(\""
                        + first.getKey().id().replaceAll("[\"\\\\]", "\\\\$0") + "\");"
                        + (others.isEmpty() ? "" : "\nThe others:" + Visible.list(others, 8)),
                first.getValue().cause);
    }

    private record Failure(String request, String text, Throwable cause) {}

    /**
     * The result of one run.
     *
     * @param timelines the run's last operations if its fault did not fire, for the report; otherwise empty
     */
    private record Attempt(@Nullable Failure failure, String timelines) {}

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
