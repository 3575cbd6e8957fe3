package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.internal.sweep.IoPoint.Kind;
import io.github.resourcestore.test.internal.sweep.SweepRun.Aim;
import io.github.resourcestore.test.internal.sweep.SweepRun.Step;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The cases that two clean runs of an action give, and the ways to find a case's operation again in a later run. */
final class SweepPlan {
    private static final Pattern NAMED_ID =
            Pattern.compile("(?s)((\\w+) .*):(\\d{1,9})\\.(\\d{1,9})(:[a-z-]+:[a-z-]+)");

    private final SweepRun clean;

    /**
     * Whether a clean run did I/O on any thread but the test's. Even a single other thread counts: a pool may give all
     * its tasks to one thread in one run, and not in the next.
     */
    private final boolean threaded;

    private final List<SweepCase> cases = new ArrayList<>();
    private final Map<Kind, NameMatcher> names = new HashMap<>();

    SweepPlan(SweepRun clean, SweepRun second) {
        this.clean = clean;
        this.threaded = clean.usedOtherThreads() || second.usedOtherThreads();

        Set<Step> swept = new HashSet<>(clean.steps(!threaded));
        Map<Kind, Tally> tallies = new HashMap<>();
        int number = 0;
        for (Step step : clean.steps()) {
            IoPoint point =
                    tallies.computeIfAbsent(step.kind(), kind -> new Tally()).next(++number, step);
            for (FaultStage stage : FaultStage.values()) {
                if (swept.contains(step) && step.triggers().hasReached(stage)) {
                    long offset =
                            stage == FaultStage.MID_STREAM ? step.triggers().progress() / 2 : 0;
                    cases.add(new SweepCase(point, stage, offset, false, threaded));
                    cases.add(new SweepCase(point, stage, offset, true, threaded));
                }
            }
        }
        Map<Kind, Set<String>> again = second.steps().stream()
                .collect(Collectors.groupingBy(
                        Step::kind, Collectors.mapping(step -> step.operation().request(), Collectors.toSet())));
        tallies.forEach((kind, tally) ->
                names.put(kind, new NameMatcher(tally.files.keySet(), again.getOrDefault(kind, Set.of()))));
    }

    List<SweepCase> cases() {
        return cases;
    }

    int points() {
        return clean.steps(!threaded).size();
    }

    /** Finds a case by its id. The id may be from an earlier sweep of the action, whose files had other names. */
    Optional<SweepCase> find(String id) {
        Matcher named = NAMED_ID.matcher(id);
        if (!named.matches()) {
            return cases.stream().filter(one -> one.numberedId().equals(id)).findFirst();
        }
        String request = named.group(1);
        int place = Integer.parseInt(named.group(3)) - 1;
        int nth = Integer.parseInt(named.group(4));
        Comparator<SweepCase> likeness = Comparator.comparing(
                one -> NameMatcher.likeness(request, one.point().request()));
        return cases.stream()
                .filter(one -> one.point().request().startsWith(named.group(2) + " "))
                .filter(one -> one.point().nth() == nth && one.way().equals(named.group(5)))
                .max(likeness.thenComparing(one -> one.point().file() == place));
    }

    /**
     * Returns the ways to find a case's operation in a later run, each to be tried if the one before has missed. They
     * go by its file and by its position; the position comes first if the action uses only the test's thread, whose
     * order is stable. The last way faults any similar operation at offset 0, for files that differ in size but that
     * nothing else tells apart.
     */
    List<Supplier<Aim>> aimsAt(SweepCase planned) {
        IoPoint point = planned.point();
        NameMatcher matcher = Objects.requireNonNull(names.get(point.kind()));
        Predicate<String> alike = request -> matcher.mayStandFor(request, point.request());
        Supplier<Aim> byFile = () -> {
            UnaryOperator<String> cleanName = matcher.forOneRun();
            AtomicInteger seen = new AtomicInteger();
            return new Aim(
                    planned,
                    planned.offset(),
                    request ->
                            cleanName.apply(request).equals(point.request()) && seen.incrementAndGet() == point.nth());
        };
        Supplier<Aim> byPlace = () -> {
            AtomicInteger seen = new AtomicInteger();
            return new Aim(
                    planned,
                    planned.offset(),
                    request -> seen.getAndIncrement() == point.place() && alike.test(request));
        };
        Supplier<Aim> anyAlike = () -> new Aim(planned, 0, alike);
        return planned.byName() ? List.of(byFile, byPlace, anyAlike) : List.of(byPlace, byFile, anyAlike);
    }

    /** Describes how a run in which no fault fired differs from the clean run. Empty if only names and order differ. */
    Optional<String> differenceOf(SweepRun other) {
        boolean inOrder = !threaded && !other.usedOtherThreads();
        List<Step> first = clean.steps(inOrder);
        List<Step> then = other.steps(inOrder);
        Map<Kind, Long> before = countKinds(first);
        Map<Kind, Long> after = countKinds(then);
        if (before.equals(after)) {
            return Optional.empty();
        }
        if (inOrder) {
            int i = Arrays.mismatch(
                    first.stream().map(Step::kind).toArray(),
                    then.stream().map(Step::kind).toArray());
            return Optional.of(
                    "Point " + (i + 1) + " was first " + requestAt(first, i) + " and then " + requestAt(then, i) + ".");
        }
        return Stream.concat(first.stream(), then.stream())
                .map(Step::kind)
                .filter(kind -> !Objects.equals(before.get(kind), after.get(kind)))
                .findFirst()
                .map(kind -> "It first made " + Visible.count(before.getOrDefault(kind, 0L), kind.type() + " operation")
                        + " and then " + after.getOrDefault(kind, 0L) + ".");
    }

    private static Map<Kind, Long> countKinds(List<Step> steps) {
        return steps.stream().collect(Collectors.groupingBy(Step::kind, Collectors.counting()));
    }

    private static String requestAt(List<Step> steps, int index) {
        return index < steps.size() ? steps.get(index).operation().request() : "absent";
    }

    /** Numbers the operations of one kind. */
    private static final class Tally {
        final Map<String, IoPoint> files = new LinkedHashMap<>();
        private int operations;

        IoPoint next(int number, Step step) {
            String request = step.operation().request();
            IoPoint last = files.get(request);
            IoPoint point = new IoPoint(
                    number,
                    step.kind(),
                    operations++,
                    last == null ? files.size() : last.file(),
                    request,
                    last == null ? 1 : last.nth() + 1);
            files.put(request, point);
            return point;
        }
    }
}
