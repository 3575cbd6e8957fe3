package io.github.resourcestore.test.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mount or a guard: something outside the store that changes what the plain file API ({@code java.io} and
 * {@code java.nio}) does. While it is in force, it applies to every thread. At other times it applies only to the
 * threads that were started under it.
 */
public interface Interception {

    /**
     * Puts this in force until the returned period is ended. It may wait for other tests to end, but not for a start-up
     * or a class's set-up, because those hold what the other tests need.
     *
     * @param forATest whether the period is that of a single test, and not of a class or a context
     */
    InForce begin(boolean forATest);

    /**
     * Marks this as finished: it will never be in force again.
     *
     * @param test the name of the test or class that it belonged to, for messages; null if unknown
     */
    void retire(@Nullable String test);

    /** Returns a message for each problem that must fail the test, such as a refused write. */
    List<String> complaints();

    /** Drops the complaints so far, because they have been reported. */
    void forgetComplaints();

    /** One period in which an interception is in force. */
    @FunctionalInterface
    interface InForce {

        void end();
    }
}
