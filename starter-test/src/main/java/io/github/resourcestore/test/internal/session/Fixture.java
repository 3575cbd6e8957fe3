package io.github.resourcestore.test.internal.session;

import java.util.List;

/** Something outside the store that is in force while a session is in use, such as a mount. */
public interface Fixture {

    /** It may wait for other tests, but not for a start-up or a class's set-up, which hold what those tests need. */
    InForce begin(boolean forATest);

    /** What fails the test. */
    default List<String> complaints() {
        return List.of();
    }

    /** One spell of a fixture. */
    @FunctionalInterface
    interface InForce {
        void end();
    }
}
