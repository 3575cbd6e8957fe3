package io.github.resourcestore.s3.internal.capability;

import org.jspecify.annotations.Nullable;

/** The policy for a guarantee that the server cannot keep: the three states of {@code best-effort-conditions}. */
public enum BestEffort {
    /** The property is false: every change that needs the guarantee is refused. */
    NEVER,
    /**
     * The property is not set: only a condition that the caller gave, and that the server is known to ignore, is
     * refused. Other changes go on with a warning.
     */
    UNLESS_ASKED,
    /** The property is true: the change goes on without the guarantee. */
    ALWAYS;

    public static BestEffort of(@Nullable Boolean property) {
        return property == null ? UNLESS_ASKED : property ? ALWAYS : NEVER;
    }
}
