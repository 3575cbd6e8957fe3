package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.text.Failures;
import org.assertj.core.api.AssertionInfo;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.WritableAssertionInfo;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Runs checks, adds the assertion's description to their failures, and throws or collects them. AssertJ's own soft
 * proxies cannot follow a step such as {@code file(path)} to another kind of assertion, so this does their job.
 */
record Verifier(@Nullable SoftAssertions softly) {

    static final Verifier HARD = new Verifier(null);

    /** Returns whether the check passed, which only a soft verifier lives to tell. */
    boolean verify(AssertionInfo info, Runnable check) {
        try {
            check.run();
            return true;
        } catch (AssertionError ex) {
            AssertionError failure = described(info, ex);
            if (softly == null) {
                throw failure;
            }
            softly.collectAssertionError(failure);
            return false;
        }
    }

    /** The verifier for what follows a step. After a failed step, further failures would only repeat it. */
    Verifier after(boolean passed) {
        return passed ? this : new Verifier(new SoftAssertions());
    }

    private static AssertionError described(AssertionInfo info, AssertionError failure) {
        String prefix = prefix(info);
        String overriding = info.overridingErrorMessage();
        if (prefix.isEmpty() && overriding == null) {
            return failure;
        }
        return Failures.reworded(failure, prefix + (overriding != null ? overriding : failure.getMessage()));
    }

    static String prefix(AssertionInfo info) {
        String description =
                info.description() == null ? null : info.description().value();
        return StringUtils.hasLength(description) ? "[" + description + "] " : "";
    }

    /** Passes a description and an overriding message on to the next assertion in a chain. */
    static WritableAssertionInfo copyOf(AssertionInfo info) {
        WritableAssertionInfo copy = new WritableAssertionInfo();
        copy.description(info.description());
        copy.overridingErrorMessage(info.overridingErrorMessage());
        return copy;
    }
}
