package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Session;
import org.jspecify.annotations.Nullable;

/** How far the test that has a store has got. A store goes through these in order, once for each test. */
sealed interface TestPhase {

    /** The class of the running test. Null between tests, and for a store that no Spring context has. */
    @Nullable
    ClassScope scope();

    /**
     * No test is running.
     *
     * @param user the class that used the store last, if it is still running
     * @param stray the session that only takes calls until the next test or class, if any
     */
    record Idle(@Nullable ClassScope user, @Nullable Session stray) implements TestPhase {

        static final Idle UNUSED = new Idle(null, null);

        @Override
        public @Nullable ClassScope scope() {
            return null;
        }
    }

    /** From before the {@code @BeforeEach} methods to the end of the test method. */
    record Running(ClassScope scope) implements TestPhase {}

    /**
     * The {@code @AfterEach} methods are running, and the check is still to come.
     *
     * @param hidden what the check would have found, had a reset not come first
     */
    record TearingDown(@Nullable ClassScope scope, @Nullable AssertionError hidden) implements TestPhase {}
}
