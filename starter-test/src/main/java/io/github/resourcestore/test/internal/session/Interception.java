package io.github.resourcestore.test.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mount or a guard: something outside the store that changes what the plain file API does. While it is in force, it
 * holds for every thread. At other times it holds only for the threads that began under it.
 */
public interface Interception {

    /** It may wait for other tests, but not for a start-up or a class's set-up, which hold what those tests need. */
    InForce begin(boolean forATest);

    /** It will never be in force again. The test or class that it belonged to is named, if that is known. */
    void retire(@Nullable String test);

    /** What fails the test. */
    List<String> complaints();

    /** The complaints so far have been reported. */
    void forgetComplaints();

    /** One period in which a fixture is in force. */
    @FunctionalInterface
    interface InForce {

        void end();
    }
}
