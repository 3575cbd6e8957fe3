package io.github.resourcestore.s3.internal.capability;

import org.jspecify.annotations.Nullable;

/**
 * When a store goes on without a guarantee that the server cannot keep: the three values of
 * {@code best-effort-conditions}.
 */
public enum BestEffort {
    NEVER,
    /** Only a condition that the caller gave, and that the server is known to ignore, is refused. */
    UNLESS_ASKED,
    ALWAYS;

    public static BestEffort of(@Nullable Boolean property) {
        return property == null ? UNLESS_ASKED : property ? ALWAYS : NEVER;
    }
}
