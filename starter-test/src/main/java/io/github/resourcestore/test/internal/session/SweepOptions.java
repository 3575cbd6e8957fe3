package io.github.resourcestore.test.internal.session;

import org.jspecify.annotations.Nullable;

/**
 * What a test has said about its sweeps.
 *
 * @param limit how many faulted runs one may make
 * @param only the one case to run, or null for all
 */
public record SweepOptions(int limit, @Nullable String only) {

    static final SweepOptions DEFAULTS = new SweepOptions(1000, null);
}
