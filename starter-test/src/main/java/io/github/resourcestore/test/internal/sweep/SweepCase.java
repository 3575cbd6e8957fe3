package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.FaultStage;
import java.util.Locale;

/**
 * One way for one I/O point to fail.
 *
 * @param byName whether its id names the file, because the points' numbers depend on how threads are scheduled
 */
public record SweepCase(IoPoint point, FaultStage stage, long offset, boolean persistent, boolean byName) {
    String id() {
        return byName ? point.request() + ":" + (point.file() + 1) + "." + point.nth() + way() : numberedId();
    }

    String numberedId() {
        return point.number() + way();
    }

    /** The end of its id. */
    String way() {
        return ":" + stage.name().toLowerCase(Locale.ROOT).replace('_', '-') + (persistent ? ":from-then-on" : ":once");
    }

    /** The request is that of the run in which it failed. */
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
