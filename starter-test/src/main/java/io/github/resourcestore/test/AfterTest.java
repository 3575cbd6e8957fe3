package io.github.resourcestore.test;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The check that follows each test. */
final class AfterTest {

    private AfterTest() {}

    /** A test's own failure stays the one that is reported; what it left behind is attached to it. */
    static void verifyClean(List<StoreState> stores, @Nullable Throwable testFailure) {
        if (testFailure != null) {
            MissingFileHint.attachTo(testFailure, stores);
        }
        AssertionError first = null;
        for (StoreState store : stores) {
            try {
                store.session.verifyClean(true);
            } catch (AssertionError ex) {
                AssertionError named = stores.size() > 1 && store.name != null
                        ? Verifier.reworded(ex, "In store '" + store.name + "': " + ex.getMessage())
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
