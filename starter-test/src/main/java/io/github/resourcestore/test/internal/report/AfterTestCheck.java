package io.github.resourcestore.test.internal.report;

import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.text.Failures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The check that follows each test. */
public final class AfterTestCheck {

    private AfterTestCheck() {}

    /**
     * Checks each store for what the test has left behind, and throws the first problem with the others suppressed.
     *
     * @param testFailure the test's own failure, if any; it stays the one reported, and the problems are attached to it
     */
    public static void verifyClean(List<TestStoreBackend> stores, @Nullable Throwable testFailure) {
        if (testFailure != null) {
            MissingFileHint.attachTo(testFailure, stores);
        }
        AssertionError first = null;
        for (TestStoreBackend store : stores) {
            try {
                store.lifecycle().verifyTest();
            } catch (AssertionError ex) {
                AssertionError named = stores.size() > 1 && store.name().isPresent()
                        ? Failures.reworded(ex, "In store '" + store.name().get() + "': " + ex.getMessage())
                        : ex;
                Throwable reported = testFailure != null ? testFailure : first;
                if (reported != null) {
                    reported.addSuppressed(named);
                } else {
                    first = named;
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
