package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.text.Failures;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.assertj.core.api.AbstractAssert;
import org.assertj.core.api.AssertionInfo;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.ListAssert;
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

    /** Runs a check, and returns whether it passed. A hard verifier throws and never returns false. */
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

    /**
     * Returns the verifier for the rest of a chain. After a failed step it discards failures, which would only repeat
     * the first.
     */
    Verifier after(boolean passed) {
        return passed ? this : new Verifier(new SoftAssertions());
    }

    ListAssert<String> goOnWithList(WritableAssertionInfo info, String subject, Supplier<List<String>> value) {
        return this.<List<String>, ListAssert<String>>goOn(
                info, subject, value, List.of(), Assertions::assertThat, SoftAssertions::assertThat);
    }

    /**
     * Reads a value and hands it to AssertJ's own assertions, which are soft if this verifier is.
     *
     * @param ifUnreadable stands in for the value if reading it fails a soft assertion
     */
    <V, A extends AbstractAssert<?, ?>> A goOn(
            WritableAssertionInfo info,
            String subject,
            Supplier<V> value,
            V ifUnreadable,
            Function<V, A> hard,
            BiFunction<SoftAssertions, V, A> soft) {
        AtomicReference<V> holder = new AtomicReference<>(ifUnreadable);
        SoftAssertions collector = after(verify(info, () -> holder.set(value.get()))).softly;
        V read = Objects.requireNonNull(holder.get());
        A next = collector == null ? hard.apply(read) : soft.apply(collector, read);
        describe(next.info, info, subject);
        return next;
    }

    /** Passes a description and an overriding message on, and adds what the next assertion is about. */
    static void describe(WritableAssertionInfo next, WritableAssertionInfo info, String subject) {
        next.overridingErrorMessage(info.overridingErrorMessage());
        next.description("%s", info.hasDescription() ? info.descriptionText() + ", " + subject : subject);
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
