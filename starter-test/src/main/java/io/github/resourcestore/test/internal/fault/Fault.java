package io.github.resourcestore.test.internal.fault;

import io.github.resourcestore.test.FaultStage;
import java.io.IOException;

/**
 * Something that happens to one operation.
 *
 * @param stage where it happens
 * @param offset in mid-stream, how many bytes or files get through first
 * @param label how the log shows it
 * @param effect what happens
 */
public record Fault(FaultStage stage, long offset, String label, Effect effect) {

    /** What a disk says when it cannot say more. */
    public static IOException ioError() {
        return new IOException("Input/output error (injected)");
    }

    /** What a fault does. */
    @FunctionalInterface
    public interface Effect {
        void happen() throws IOException;
    }
}
