package io.github.resourcestore.s3;

import org.jspecify.annotations.Nullable;

/** What a store does where the server cannot keep a guarantee: the three values of {@code best-effort-conditions}. */
enum GapPolicy {
    /** Written out as false. */
    REFUSE_ALL,
    /** Not set: only a condition that the caller gave, and that the server is known to ignore, is refused. */
    REFUSE_IGNORED_CONDITIONS,
    ACCEPT_ALL;

    static GapPolicy of(@Nullable Boolean bestEffort) {
        return bestEffort == null ? REFUSE_IGNORED_CONDITIONS : bestEffort ? ACCEPT_ALL : REFUSE_ALL;
    }
}
