package io.github.resourcestore.test;

/** What must hold after each run of a sweep, whatever failed. */
@FunctionalInterface
public interface SweepCheck {

    /** Asserts on the store and the outcome. */
    void check(SweepOutcome outcome) throws Exception;
}
