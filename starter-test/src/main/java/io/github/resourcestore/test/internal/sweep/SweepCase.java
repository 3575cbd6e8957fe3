package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.FaultStage;
import java.util.Locale;

/**
 * One way for one I/O point to fail.
 *
 * @param offset for {@code MID_STREAM}, how many bytes or files get through first
 * @param persistent whether all I/O goes on failing after the fault
 * @param byName whether its id names the file, because the points' numbers depend on how threads are scheduled
 */
public record SweepCase(IoPoint point, FaultStage stage, long offset, boolean persistent, boolean byName) {
    /** Returns the text that {@code sweepOnly} takes to replay this case. */
    String id() {
        return byName ? point.request() + ":" + (point.file() + 1) + "." + point.nth() + way() : numberedId();
    }

    String numberedId() {
        return point.number() + way();
    }

    /** Returns the end of the id, which says how the point fails, such as {@code :commit:once}. */
    String way() {
        return ":" + stage.name().toLowerCase(Locale.ROOT).replace('_', '-') + (persistent ? ":from-then-on" : ":once");
    }

    /**
     * Describes the fault for a report.
     *
     * @param request the operation as the failing run made it, whose file may have another name than in the clean run
     */
    String describe(String request) {
        String where = switch (stage) {
            case OPEN -> "at its start";
            case MID_STREAM -> "in mid-stream";
            case COMMIT -> "at its commit";
            case AFTER_COMMIT -> "after its commit";
        };
        return "I/O point " + point.number() + ", " + request + ", failed " + where
                + (persistent ? ", and all I/O from then on" : ", once");
    }
}
