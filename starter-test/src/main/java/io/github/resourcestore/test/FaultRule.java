package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStoreException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * A rule that makes matching operations fail or wait. Narrow it with {@link #nth}, {@link #times} and
 * {@link #afterBytes}, and finish it with {@link #fail()}, {@link #failAfterCommit()} or {@link #run}. A rule that is
 * left unfinished, never fires, or fires less often than {@code times} says, fails the test.
 */
public final class FaultRule {

    private final OperationType type;
    private final Predicate<String> paths;
    private final String subject;
    private final @Nullable FaultRule original;
    private String text;
    private int nth;
    private int times;
    private long afterBytes = -1;
    private FaultStage stage = FaultStage.OPEN;
    private Fault.@Nullable Effect effect;
    private long seen;
    private int fired;

    FaultRule(OperationType type, Predicate<String> paths, String subject, String text, @Nullable FaultRule original) {
        this.type = Objects.requireNonNull(type, "type must not be null");
        this.paths = paths;
        this.subject = subject;
        this.text = text;
        this.original = original;
    }

    /** Acts on only the nth matching operation, counting from 1; with {@link #times}, starts there. */
    public synchronized FaultRule nth(int n) {
        Assert.isTrue(n >= 1, "nth counts from 1");
        extend(".nth(" + n + ")");
        nth = n;
        return this;
    }

    /** Acts on this many matching operations, and lets later ones through. */
    public synchronized FaultRule times(int count) {
        Assert.isTrue(count >= 1, "times must be at least 1");
        extend(".times(" + count + ")");
        times = count;
        return this;
    }

    /** Lets this many bytes of a read or write through first. It does not fire on content that is no longer. */
    public synchronized FaultRule afterBytes(long count) {
        Assert.isTrue(count >= 0, "afterBytes must not be negative");
        Assert.state(
                type == OperationType.READ || type == OperationType.WRITE,
                () -> "afterBytes applies to READ and WRITE, not to " + type);
        extend(".afterBytes(" + count + ")");
        afterBytes = count;
        return this;
    }

    /** Fails the operation with an I/O error: at its start, or where {@link #afterBytes} says. */
    public void fail() {
        finish(".fail()", FaultStage.OPEN, () -> {
            throw Fault.ioError();
        });
    }

    /**
     * Like {@link #fail()}, with this as what the storage reports. A store method wraps it in a
     * {@link ResourceStoreException} and a stream in an {@link IOException}, as they would a real one.
     */
    public void fail(IOException cause) {
        Objects.requireNonNull(cause, "cause must not be null");
        finish(".fail(...)", FaultStage.OPEN, () -> {
            throw cause;
        });
    }

    /** Lets a write, delete, copy or move take effect, and then reports a failure, as a lost reply does. */
    public synchronized void failAfterCommit() {
        Assert.state(type.changesFiles(), () -> type + " commits nothing; use fail()");
        Assert.state(afterBytes < 0, "failAfterCommit cannot be combined with afterBytes");
        finish(".failAfterCommit()", FaultStage.AFTER_COMMIT, () -> {
            throw Fault.ioError();
        });
    }

    /**
     * Runs a hook just before the operation takes effect, or where {@link #afterBytes} says. It runs on the operation's
     * thread with no lock held, so it may block or use the store.
     */
    public void run(Runnable hook) {
        Objects.requireNonNull(hook, "hook must not be null");
        finish(".run(...)", type == OperationType.WRITE ? FaultStage.COMMIT : FaultStage.OPEN, hook::run);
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

    /** Counts the operation if it matches, and returns the fault if this is its turn. */
    synchronized @Nullable Fault arm(Operation operation) {
        Fault.Effect what = effect;
        if (what == null
                || operation.type() != type
                || !(paths.test(operation.path())
                        || operation.target().filter(paths).isPresent()
                        || (operation.pattern != null
                                && operation.pattern.toString().equals(subject)))) {
            return null;
        }
        long turn = ++seen - Math.max(nth, 1);
        if (turn < 0 || (expected() > 0 && turn >= expected())) {
            return null;
        }
        return new Fault(stage, Math.max(afterBytes, 0), text, () -> {
            countFiring();
            what.happen();
        });
    }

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

    /** The rule as it stands now, for one run of a sweep. */
    synchronized FaultRule copy() {
        FaultRule copy = new FaultRule(type, paths, subject, text, this);
        copy.nth = nth;
        copy.times = times;
        copy.afterBytes = afterBytes;
        copy.stage = stage;
        copy.effect = effect;
        copy.seen = seen;
        copy.fired = fired;
        return copy;
    }

    /** Why this rule fails the test, if it does. */
    synchronized Optional<String> complaint(List<Operation> log) {
        if (effect == null) {
            return Optional.of(
                    "The rule " + text + " is unfinished: end it with fail(), failAfterCommit() or run(...).");
        }
        if (fired >= Math.max(expected(), 1)) {
            return Optional.empty();
        }
        String result = fired == 0 ? "never fired" : "fired only " + Visible.count(fired, "time");
        String shortContent = afterBytes >= 0 && seen > 0
                ? " It needs content longer than " + Visible.count(afterBytes, "byte") + "."
                : "";
        List<String> nearest = NearestPaths.of(subject, log, Operation::path).stream()
                .map(Operation::request)
                .toList();
        return Optional.of("The rule " + text + " " + result + "; " + Visible.count(seen, "operation") + " matched it."
                + shortContent
                + (nearest.isEmpty() ? "" : "\nNearest paths that were used:" + Visible.list(nearest, nearest.size())));
    }

    @Override
    public synchronized String toString() {
        return text;
    }
}
