package io.github.resourcestore.test.internal.session;

import java.util.function.BooleanSupplier;

/**
 * Tells whether this thread is creating a singleton bean, or is stopping or starting beans because their context is
 * paused or restarted. Changes to files that it makes meanwhile belong to start-up, however late they are made.
 */
public final class StartUpWork {

    private static final ThreadLocal<BooleanSupplier> OUTERMOST = new ThreadLocal<>();

    private StartUpWork() {}

    /**
     * Marks this thread as doing start-up work, unless it is marked already.
     *
     * @param isStillGoingOn polled to find the end of the work, because Spring has no callback for a failed creation
     */
    public static void note(BooleanSupplier isStillGoingOn) {
        if (!onThisThread()) {
            OUTERMOST.set(isStillGoingOn);
        }
    }

    static boolean onThisThread() {
        BooleanSupplier creation = OUTERMOST.get();
        boolean goingOn = creation != null && creation.getAsBoolean();
        if (!goingOn) {
            OUTERMOST.remove();
        }
        return goingOn;
    }
}
