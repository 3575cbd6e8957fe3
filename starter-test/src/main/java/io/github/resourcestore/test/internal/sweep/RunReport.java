package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.text.Visible;
import org.jspecify.annotations.Nullable;

/**
 * What happened in one run of a sweep.
 *
 * @param fault the case that was run; null in a clean run
 * @param operation the operation at which the fault fired; null in a clean run
 * @param thrown what the action threw, if anything
 */
public record RunReport(
        @Nullable SweepCase fault,
        @Nullable LogEntry operation,
        @Nullable Exception thrown) {

    String request() {
        return operation != null
                ? operation.request()
                : fault == null ? "" : fault.point().request();
    }

    String cause() {
        return fault == null ? "No fault" : fault.describe(request());
    }

    @Override
    public String toString() {
        return cause() + ". The action "
                + (thrown == null ? "returned normally" : "threw " + Visible.clip(thrown.toString(), 300)) + ".";
    }
}
