package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.fault.Fault;
import io.github.resourcestore.test.internal.fault.FaultPlan;
import io.github.resourcestore.test.internal.fault.FaultTriggers;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a sweep's action: records its operations across all stores, and injects at most one fault. */
final class SweepRun {
    private final @Nullable Aim aim;
    private final Thread sweeper = Thread.currentThread();
    /** Guarded by {@code this}. */
    private final List<Step> steps = new ArrayList<>();

    private final AtomicReference<@Nullable LogEntry> faulted = new AtomicReference<>();

    /** Creates a run that injects its fault where the aim says, or a clean run if the aim is null. */
    SweepRun(@Nullable Aim aim) {
        this.aim = aim;
    }

    FaultPlan planFor(int store) {
        return (operation, faults) -> arm(new IoPoint.Kind(store, operation.type()), operation, faults);
    }

    private synchronized FaultTriggers arm(IoPoint.Kind kind, LogEntry operation, List<Fault> faults) {
        if (aim != null
                && faulted() == null
                && kind.equals(aim.planned.point().kind())
                && aim.isTarget.test(operation.request())) {
            faults.add(0, new Fault(aim.planned.stage(), aim.offset, "sweep: " + aim.planned.id(), () -> {
                if (faulted.compareAndSet(null, operation)) {
                    throw Fault.ioError();
                }
            }));
        }
        FaultTriggers triggers = new FaultTriggers(
                operation, faults, () -> aim != null && aim.planned.persistent() && faulted() != null);
        steps.add(new Step(kind, operation, triggers, Thread.currentThread()));
        return triggers;
    }

    /** Returns the operation at which the sweep's fault has fired, or null if it has not. */
    @Nullable
    LogEntry faulted() {
        return faulted.get();
    }

    /** Returns the operations so far, in the order in which they started. */
    synchronized List<Step> steps() {
        return List.copyOf(steps);
    }

    Set<Thread> threads() {
        return steps().stream().map(Step::thread).collect(Collectors.toSet());
    }

    boolean usedOtherThreads() {
        return threads().stream().anyMatch(thread -> !thread.equals(sweeper));
    }

    /**
     * Returns the operations so far, in the order in which they started.
     *
     * @param withLooksAtFolders false leaves out each {@code STAT} of a folder, since threads that race to create a
     *     folder make a varying number of those
     */
    List<Step> steps(boolean withLooksAtFolders) {
        List<Step> all = steps();
        if (withLooksAtFolders) {
            return all;
        }
        Set<String> folders = all.stream()
                .map(Step::operation)
                .flatMap(operation -> Stream.concat(Stream.of(operation.path()), operation.target().stream()))
                .flatMap(path -> TestPaths.directoriesAbove(path).stream())
                .collect(Collectors.toSet());
        return all.stream()
                .filter(step -> step.kind.type() != OperationType.STAT || !folders.contains(step.operation.path()))
                .toList();
    }

    /** One operation, and how far it got. */
    record Step(IoPoint.Kind kind, LogEntry operation, FaultTriggers triggers, Thread thread) {}

    /**
     * Where a run injects its fault.
     *
     * @param isTarget asked about each request of the planned kind, in order, until the fault has fired
     */
    record Aim(SweepCase planned, long offset, Predicate<String> isTarget) {}
}
