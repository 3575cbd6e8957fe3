package io.github.resourcestore.test.internal.text;

import org.opentest4j.AssertionFailedError;

/** Changes the message of an assertion failure. */
public final class Failures {

    private Failures() {}

    /** Returns a failure with a new message. It keeps the cause, and the compared values for an IDE's diff view. */
    public static AssertionError reworded(AssertionError failure, String message) {
        return failure instanceof AssertionFailedError compared
                        && compared.isExpectedDefined()
                        && compared.isActualDefined()
                ? new AssertionFailedError(message, compared.getExpected(), compared.getActual(), failure.getCause())
                : new AssertionError(message, failure.getCause());
    }
}
