package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Session;
import org.jspecify.annotations.Nullable;

/** How far the test that has a store has got. A store goes from idle to running to tearing down for each test. */
sealed interface TestPhase {

    /** Returns the class of the running test. Null between tests, and for a store that is in no Spring context. */
    @Nullable
    ClassScope scope();

    /**
     * No test is running.
     *
     * @param user the class that used the store last, if that class is still running
     * @param stray the throwaway session that takes calls until the next test or class begins, if any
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
     * The {@code @AfterEach} methods are running, and the check for leaks and unused rules is still to come.
     *
     * @param hidden the failure that the check found in a session just before a reset replaced it, if any
     */
    record TearingDown(@Nullable ClassScope scope, @Nullable AssertionError hidden) implements TestPhase {}
}
