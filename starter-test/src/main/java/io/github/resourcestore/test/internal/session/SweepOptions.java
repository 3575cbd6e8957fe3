package io.github.resourcestore.test.internal.session;

import org.jspecify.annotations.Nullable;

/**
 * A test's settings for its sweeps.
 *
 * @param limit the most cases that a sweep may have
 * @param only the id of the one case to run, or null for all
 */
public record SweepOptions(int limit, @Nullable String only) {

    static final SweepOptions DEFAULTS = new SweepOptions(1000, null);
}
