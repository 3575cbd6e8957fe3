package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.text.Callers;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * What a mount and a guard have in common: whether they are in force or retired, and the warning about a late change.
 */
abstract class AbstractInterception implements Interception {

    private static final Log logger = LogFactory.getLog("io.github.resourcestore.test");

    private final Throwable origin;

    /** How many periods in force are open. They overlap when, for example, a class and its test each begin one. */
    private final AtomicInteger periods = new AtomicInteger();

    private final AtomicInteger testPeriods = new AtomicInteger();
    private final AtomicBoolean warned = new AtomicBoolean();
    private volatile boolean retired;
    private volatile @Nullable String test;

    AbstractInterception(String madeHere) {
        this.origin = new Throwable(madeHere);
    }

    Throwable origin() {
        return origin;
    }

    /**
     * Opens a period in force.
     *
     * @param atEnd runs when the period is ended
     */
    InForce count(boolean forATest, Runnable atEnd) {
        periods.incrementAndGet();
        testPeriods.addAndGet(forATest ? 1 : 0);
        return () -> {
            testPeriods.addAndGet(forATest ? -1 : 0);
            periods.decrementAndGet();
            atEnd.run();
        };
    }

    boolean isInForce() {
        return !retired && periods.get() > 0;
    }

    boolean isInForceForATest() {
        return !retired && testPeriods.get() > 0;
    }

    boolean isRetired() {
        return retired;
    }

    @Override
    public void retire(@Nullable String test) {
        this.test = test;
        retired = true;
    }

    /**
     * Logs a warning, once, that a thread tried to change the real disk after its test had ended. No test is left to
     * fail.
     *
     * @param attempt describes the refused call
     * @param subject names the kind of interception, such as "a mount"
     */
    void warnOfLateChange(String attempt, String subject) {
        if (warned.compareAndSet(false, true)) {
            logger.warn(
                    "Refused a change to the real disk: " + attempt + ". The thread '"
                            + Thread.currentThread().getName() + "' began under " + subject + " of "
                            + Objects.requireNonNullElseGet(test, () -> "the test at " + Callers.line(origin))
                            + ", and has outlived it. Wait for that work in the test. Further changes are refused without a warning");
        }
    }
}
