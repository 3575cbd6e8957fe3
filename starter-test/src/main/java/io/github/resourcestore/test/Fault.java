package io.github.resourcestore.test;

import java.io.IOException;

/**
 * Something that happens to one operation.
 *
 * @param stage where it happens
 * @param offset in mid-stream, how many bytes or files get through first
 * @param label how the log shows it
 * @param effect what happens
 */
record Fault(FaultStage stage, long offset, String label, Effect effect) {

    /** What a disk says when it cannot say more. */
    static IOException ioError() {
        return new IOException("Input/output error (injected)");
    }

    @FunctionalInterface
    interface Effect {
        void happen() throws IOException;
    }
}
