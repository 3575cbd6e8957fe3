package io.github.resourcestore.test;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * All that belongs to one test: its files, log, history and rules. A reset replaces the session, so a stream left open
 * by one test can never reach the next.
 */
final class Session {

    private static final String CALLERS_PROPERTY = "resource-store.test.callers";

    final OperationLog log = new OperationLog();
    final History history = new History();
    final List<FaultRule> rules = new CopyOnWriteArrayList<>();

    /** The memory back end that this session owns, or null if its files are in a real one. */
    final @Nullable MemoryBackend memory;

    final StorageBackend files;
    final AnswerBackend answers;
    final CapacityBackend capacity;
    final CapturingBackend capturing;

    volatile InstantSource clock = InstantSource.system();
    volatile boolean recordCallers = Boolean.getBoolean(CALLERS_PROPERTY);
    volatile int sweepLimit = Sweep.DEFAULT_LIMIT;
    volatile @Nullable String sweepOnly;
    volatile @Nullable SweepRun sweep;

    /** While a sweep's check runs, operations pass by the log and the faults. */
    volatile boolean unobserved;

    Session(StorageBackend files, @Nullable MemoryBackend memory) {
        this.files = files;
        this.memory = memory;
        this.answers = new AnswerBackend(files);
        this.capacity = new CapacityBackend(new HistoryBackend(answers, history));
        this.capturing = new CapturingBackend(capacity, this);
    }

    /** A session with the same files and answers, and nothing else. */
    Session withSameFiles() {
        return copyOver(files);
    }

    /** A session set up like this one, whose changes {@link #discard()} takes back. */
    Session trial(SweepRun run) {
        Session trial = copyOver(new UndoBackend(files));
        rules.forEach(rule -> trial.rules.add(rule.copy()));
        trial.log.setLimit(log.limit());
        trial.history.setLimit(log.limit(), history.limit());
        trial.capacity.capacity = capacity.capacity;
        trial.clock = clock;
        trial.recordCallers = recordCallers;
        trial.sweep = run;
        return trial;
    }

    private Session copyOver(StorageBackend ifReal) {
        MemoryBackend fork = memory == null ? null : memory.fork();
        Session copy = new Session(fork != null ? fork : ifReal, fork);
        copy.answers.copyAnswersFrom(answers);
        return copy;
    }

    Tripwires tripwiresFor(Operation operation) {
        SweepRun run = sweep;
        if (rules.isEmpty() && run == null) {
            return Tripwires.NONE;
        }
        List<Fault> faults = new ArrayList<>();
        for (FaultRule rule : rules) {
            Fault fault = rule.arm(operation);
            if (fault != null) {
                faults.add(fault);
            }
        }
        return run == null ? new Tripwires(operation, faults, null) : run.arm(operation, faults);
    }

    /** Lets go of leaked streams, committing nothing. */
    void discard() {
        try {
            for (OperationLog.OpenStream stream : log.openStreams()) {
                stream.release().close();
            }
            if (files instanceof UndoBackend real) {
                real.undo();
            }
        } catch (Exception ex) {
            throw new IllegalStateException("Could not clean up store " + files.location(), ex);
        }
    }

    /** Fails if a stream is open or, when asked, a rule did not do what it says. */
    void verifyClean(boolean includingRules) {
        List<OperationLog.OpenStream> open = log.openStreams();
        List<String> problems = new ArrayList<>();
        if (!open.isEmpty()) {
            List<String> lines = open.stream()
                    .map(stream -> stream.operation().request() + ", opened at " + Callers.line(stream.opening())
                            + (stream.operation().type() == OperationType.WRITE ? "; nothing was committed" : ""))
                    .toList();
            problems.add(Visible.count(open.size(), "stream") + (open.size() == 1 ? " was" : " were") + " never closed:"
                    + Visible.list(lines, 10));
        }
        if (includingRules && !rules.isEmpty()) {
            List<Operation> used = log.recent();
            rules.forEach(rule -> rule.complaint(used).ifPresent(problems::add));
        }
        if (!problems.isEmpty()) {
            throw new AssertionError(
                    String.join("\n", problems) + log.timeline(),
                    open.isEmpty() ? null : open.get(0).opening());
        }
    }
}
