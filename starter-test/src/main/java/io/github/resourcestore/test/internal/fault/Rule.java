package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.text.NearestPaths;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The state behind a {@code FaultRule}: what it matches, what it does, and how often it has fired. All mutable fields
 * are guarded by {@code this}.
 */
public final class Rule {

    private final OperationType type;
    private final Predicate<String> paths;
    /** The pattern or path that the test gave, normalised. */
    private final String subject;
    /** For a sweep's copy, the test's rule, which is credited with the copy's firings. */
    private final @Nullable Rule original;
    /** The calls that built the rule, as messages show it. */
    private String text;

    private int nth;
    private int times;
    private long afterBytes = -1;
    private FaultStage stage = FaultStage.OPEN;
    /** Null until the rule is finished. */
    private Fault.@Nullable Effect effect;
    /** How many operations have matched. */
    private long seen;

    private int fired;
    /** How many operations were given the fault. One may end before its fault fires. */
    private int armed;

    /** An assertion that failed in the hook, with the thread that it failed on. */
    private @Nullable Mishap mishap;

    private Rule(OperationType type, Predicate<String> paths, String subject, String text, @Nullable Rule original) {
        this.type = Objects.requireNonNull(type, "type must not be null");
        this.paths = paths;
        this.subject = subject;
        this.text = text;
        this.original = original;
    }

    /** Starts a rule for the paths that match a pattern. To list or delete, {@code dir/**} also matches {@code dir}. */
    public static Rule on(OperationType type, String pattern) {
        String tidy = TestPaths.parse(pattern).toString();
        if (tidy.isEmpty()) {
            return start("on", type, tidy, String::isEmpty);
        }
        PathPattern paths = TestPaths.parsePattern(tidy);
        boolean onDirectories = (type == OperationType.LIST || type == OperationType.DELETE) && tidy.endsWith("/**");
        PathPattern directory = onDirectories ? TestPaths.parsePattern(tidy.substring(0, tidy.length() - 3)) : paths;
        return start("on", type, tidy, path -> paths.matches(path) || directory.matches(path));
    }

    public static Rule onPath(OperationType type, String path) {
        String tidy = TestPaths.parse(path).toString();
        return start("onPath", type, tidy, tidy::equals);
    }

    private static Rule start(String method, OperationType type, String subject, Predicate<String> paths) {
        return new Rule(type, paths, subject, method + "(" + type + ", \"" + subject + "\")", null);
    }

    public synchronized void nth(int n) {
        Assert.isTrue(n >= 1, "nth counts from 1");
        extend(".nth(" + n + ")");
        nth = n;
    }

    public synchronized void times(int count) {
        Assert.isTrue(count >= 1, "times must be at least 1");
        extend(".times(" + count + ")");
        times = count;
    }

    public synchronized void afterBytes(long count) {
        Assert.isTrue(count >= 0, "afterBytes must not be negative");
        Assert.state(
                type == OperationType.READ || type == OperationType.WRITE,
                () -> "afterBytes applies to READ and WRITE, not to " + type);
        extend(".afterBytes(" + count + ")");
        afterBytes = count;
    }

    public void fail() {
        finish(".fail()", FaultStage.OPEN, () -> {
            throw Fault.ioError();
        });
    }

    public void fail(IOException cause) {
        Objects.requireNonNull(cause, "cause must not be null");
        finish(".fail(...)", FaultStage.OPEN, () -> {
            throw cause;
        });
    }

    public synchronized void failAfterCommit() {
        Assert.state(LogEntry.changesFiles(type), () -> type + " commits nothing; use fail()");
        Assert.state(afterBytes < 0, "failAfterCommit cannot be combined with afterBytes");
        finish(".failAfterCommit()", FaultStage.AFTER_COMMIT, () -> {
            throw Fault.ioError();
        });
    }

    public void run(Runnable hook) {
        Objects.requireNonNull(hook, "hook must not be null");
        finish(".run(...)", type == OperationType.WRITE ? FaultStage.COMMIT : FaultStage.OPEN, () -> {
            try {
                hook.run();
            } catch (AssertionError ex) {
                note(new Mishap(ex, Thread.currentThread()));
                throw ex;
            }
        });
    }

    private synchronized void note(Mishap failed) {
        mishap = failed;
    }

    /**
     * Returns the hook's failed assertion if it failed on another thread, where a pool or a server may have swallowed
     * it. One on the test's own thread has reached the test already.
     */
    private Optional<Mishap> unseenMishap() {
        return Optional.ofNullable(mishap).filter(failed -> !failed.thread.equals(Thread.currentThread()));
    }

    private synchronized void finish(String call, FaultStage usualStage, Fault.Effect what) {
        extend(call);
        stage = afterBytes < 0 ? usualStage : FaultStage.MID_STREAM;
        effect = what;
    }

    private void extend(String call) {
        Assert.state(effect == null, () -> "The rule " + text + " is finished; start another with store.on(...)");
        text += call;
    }

    /**
     * Returns the literal start of every path that this matches, without a final slash so that a directory fits too.
     */
    String prefix() {
        return StringUtils.trimTrailingCharacter(subject.replaceFirst("[*?].*", ""), '/');
    }

    /** Returns the texts by which a rule can match an operation: its path, its target and its pattern. */
    static List<String> subjectsOf(LogEntry operation) {
        return Stream.of(
                        Optional.of(operation.path()),
                        operation.target(),
                        operation.pattern().map(PathPattern::toString))
                .flatMap(Optional::stream)
                .toList();
    }

    private boolean matches(LogEntry operation) {
        return operation.type() == type
                && (paths.test(operation.path())
                        || operation.target().filter(paths).isPresent()
                        || operation
                                .pattern()
                                .map(PathPattern::toString)
                                .filter(subject::equals)
                                .isPresent());
    }

    /** Counts the operation if it matches. Returns its fault if {@code nth} and {@code times} select it, else null. */
    synchronized @Nullable Fault arm(LogEntry operation) {
        Fault.Effect what = effect;
        if (what == null || !matches(operation)) {
            return null;
        }
        long turn = ++seen - Math.max(nth, 1);
        if (turn < 0 || (expected() > 0 && turn >= expected())) {
            return null;
        }
        armed++;
        // A write through a mount changes its file as soon as it is opened, so a hook that must run before the change
        // runs then.
        // The offset puts the hook after the other faults at the opening, as on the store.
        boolean atOpening = stage == FaultStage.COMMIT && operation.isPlain();
        return new Fault(atOpening ? FaultStage.OPEN : stage, atOpening ? 1 : Math.max(afterBytes, 0), text, () -> {
            countFiring();
            what.happen();
        });
    }

    /** Returns how often the rule is to fire, or 0 if it fires for every match. */
    private int expected() {
        return times > 0 ? times : Math.min(nth, 1);
    }

    private synchronized void countFiring() {
        fired++;
        if (original != null) {
            synchronized (original) {
                original.fired = Math.max(original.fired, fired);
            }
        }
    }

    /**
     * Returns a copy of the rule, with its counts of matches and firings so far.
     *
     * @param credited whether the copy's firings count for this rule too, as those in a sweep do
     */
    synchronized Rule copy(boolean credited) {
        Rule copy = new Rule(type, paths, subject, text, credited ? this : null);
        copy.nth = nth;
        copy.times = times;
        copy.afterBytes = afterBytes;
        copy.stage = stage;
        copy.effect = effect;
        copy.seen = seen;
        copy.fired = fired;
        return copy;
    }

    synchronized boolean isMet() {
        return fired >= Math.max(expected(), 1) && unseenMishap().isEmpty();
    }

    /** Returns the message that says why this rule fails the test. */
    synchronized String complaint(List<LogEntry> log) {
        if (effect == null) {
            return "The rule " + text + " is unfinished: end it with fail(), failAfterCommit() or run(...).";
        }
        Optional<Mishap> failed = unseenMishap();
        if (failed.isPresent()) {
            return "An assertion in the hook of " + text + " failed on the thread "
                    + failed.get().thread.getName() + ": " + failed.get().error.getMessage();
        }
        String result = fired == 0 ? "never fired" : "fired only " + Visible.count(fired, "time");
        List<String> nearest =
                NearestPaths.of(
                                subject,
                                log,
                                operation -> operation.target().filter(paths).orElse(operation.path()))
                        .stream()
                        .map(LogEntry::request)
                        .toList();
        return "The rule " + text + " " + result + "; " + Visible.count(seen, "operation") + " matched it."
                + likelyCause(log)
                + (nearest.isEmpty() ? "" : "\nNearest paths that were used:" + Visible.list(nearest, nearest.size()));
    }

    private String likelyCause(List<LogEntry> log) {
        if (afterBytes >= 0 && seen > 0) {
            return " It needs content longer than " + Visible.count(afterBytes, "byte") + ".";
        }
        if (armed > fired) {
            return " The operation failed, or was given up, before the rule could act.";
        }
        if (seen == 0 && log.stream().anyMatch(this::matches)) {
            return " One that fits came before the rule was set, or was refused by a read-only store.";
        }
        if (log.stream().anyMatch(operation -> operation.path().startsWith(subject + "/"))) {
            return " For the files in a directory, end the pattern with /**.";
        }
        return TestPaths.misreading(subject)
                .filter(line -> subject.startsWith("store:"))
                .orElse("");
    }

    private record Mishap(AssertionError error, Thread thread) {}

    @Override
    public synchronized String toString() {
        return text;
    }
}
