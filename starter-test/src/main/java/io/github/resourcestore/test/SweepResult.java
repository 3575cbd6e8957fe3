package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.text.Visible;

/** What a passing sweep covered. */
public final class SweepResult {

    private final int points;
    private final int cases;

    SweepResult(int points, int cases) {
        this.points = points;
        this.cases = cases;
    }

    /** How many operations the clean run made. */
    public int points() {
        return points;
    }

    /** How many faulted runs were checked. */
    public int cases() {
        return cases;
    }

    @Override
    public String toString() {
        return Visible.count(cases, "case") + " passed at " + Visible.count(points, "I/O point");
    }
}
