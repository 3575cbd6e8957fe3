package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.test.internal.fault.Rule;
import java.io.IOException;

/**
 * A rule that makes matching operations fail or wait. Narrow it with {@link #nth}, {@link #times} and
 * {@link #afterBytes}, and finish it with {@link #fail()}, {@link #failAfterCommit()} or {@link #run}. A rule that is
 * left unfinished, never fires, or fires less often than {@code times} says, fails the test. Once it is finished, each
 * of these methods throws an {@link IllegalStateException}.
 */
public final class FaultRule {

    private final Rule rule;

    FaultRule(Rule rule) {
        this.rule = rule;
    }

    /**
     * Acts on only the nth matching operation, counting from 1; with {@link #times}, starts there.
     *
     * @throws IllegalArgumentException if {@code n} is less than 1
     */
    public FaultRule nth(int n) {
        rule.nth(n);
        return this;
    }

    /**
     * Acts on this many matching operations, and lets later ones through.
     *
     * @throws IllegalArgumentException if the count is less than 1
     */
    public FaultRule times(int count) {
        rule.times(count);
        return this;
    }

    /**
     * Lets this many bytes of a read or write through first. The rule fires only if the content is longer than that.
     *
     * @throws IllegalArgumentException if the count is negative
     * @throws IllegalStateException unless the rule is for {@code READ} or {@code WRITE}
     */
    public FaultRule afterBytes(long count) {
        rule.afterBytes(count);
        return this;
    }

    /** Fails the operation with an I/O error: at its start, or where {@link #afterBytes} says. */
    public void fail() {
        rule.fail();
    }

    /**
     * Like {@link #fail()}, but the storage reports the given exception. A store method wraps it in a
     * {@link ResourceStoreException} and a stream in an {@link IOException}, as they would a real one.
     */
    public void fail(IOException cause) {
        rule.fail(cause);
    }

    /**
     * Lets a write, delete, copy or move take effect, and then reports a failure, as a lost reply does.
     *
     * @throws IllegalStateException if the rule is for another type of operation, or has {@link #afterBytes}
     */
    public void failAfterCommit() {
        rule.failAfterCommit();
    }

    /**
     * Runs a hook just before the operation takes effect, or where {@link #afterBytes} says. It runs on the operation's
     * thread with no lock held, so it may block or use the store.
     */
    public void run(Runnable hook) {
        rule.run(hook);
    }

    @Override
    public String toString() {
        return rule.toString();
    }
}
