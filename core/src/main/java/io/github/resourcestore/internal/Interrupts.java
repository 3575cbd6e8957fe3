package io.github.resourcestore.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;

/** How I/O meets an interrupt. */
public final class Interrupts {
    private Interrupts() {}

    /** For a wait that may be broken off: keeps the thread interrupted, and gives the exception to throw. */
    public static InterruptedIOException failure() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("the thread was interrupted");
    }

    /**
     * Runs a step that must not be left out, and again if an interrupt breaks it off. The thread is interrupted again
     * afterwards.
     */
    public static void postpone(IoRunnable step) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    step.run();
                    return;
                } catch (ClosedByInterruptException | FileLockInterruptionException ex) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
