package io.github.resourcestore.test.internal.sweep;

import io.github.resourcestore.test.FaultStage;
import java.util.Locale;

/** One way for one operation to fail. Points are numbered from 1, in the order in which operations start. */
public record SweepCase(int point, String request, FaultStage stage, long offset, boolean persistent) {

    String id() {
        return point + ":" + stage.name().toLowerCase(Locale.ROOT).replace('_', '-') + ":"
                + (persistent ? "from-then-on" : "once");
    }

    public String describe() {
        String where = switch (stage) {
            case OPEN -> "at its start";
            case MID_STREAM -> "in mid-stream";
            case COMMIT -> "at its commit";
            case AFTER_COMMIT -> "after its commit";
        };
        return "I/O point " + point + ", " + request + ", failed " + where
                + (persistent ? ", and all I/O from then on" : ", once");
    }
}
