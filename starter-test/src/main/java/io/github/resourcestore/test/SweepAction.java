package io.github.resourcestore.test;

/** The code that a sweep runs again and again. It must do the same I/O each time that nothing fails. */
@FunctionalInterface
public interface SweepAction {

    /** Runs the code under test. What it throws goes to the check. */
    void run() throws Exception;
}
