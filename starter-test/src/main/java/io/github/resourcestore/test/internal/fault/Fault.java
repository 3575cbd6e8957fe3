package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.FaultStage;
import java.io.IOException;

/**
 * A failure or a hook that is planned for one operation.
 *
 * @param stage where in the operation it fires
 * @param offset for {@code MID_STREAM}, how many bytes or files get through first
 * @param label how the log shows it
 * @param effect what happens when it fires
 */
public record Fault(FaultStage stage, long offset, String label, Effect effect) {

    /** Returns the generic I/O error of a failing disk, marked as injected. */
    public static IOException ioError() {
        return new IOException("Input/output error (injected)");
    }

    /** What a fault does. */
    @FunctionalInterface
    public interface Effect {
        void happen() throws IOException;
    }
}
