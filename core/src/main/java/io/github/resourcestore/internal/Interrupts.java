package io.github.resourcestore.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;

/** Handles thread interrupts during I/O. */
public final class Interrupts {
    private Interrupts() {}

    /** Restores the thread's interrupt flag after an interrupted wait, and returns the exception to throw. */
    public static InterruptedIOException failure() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("the thread was interrupted");
    }

    /**
     * Runs a step that must complete, and repeats it if an interrupt aborts it. The interrupt flag is cleared
     * meanwhile, and restored afterwards.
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
