package io.github.resourcestore.test.internal.session;

import java.util.function.BooleanSupplier;

/**
 * Tells whether this thread is creating a singleton bean, or stopping or starting beans for a pause of their context.
 * Those changes belong to start-up, however late they are made.
 */
public final class StartUpWork {

    private static final ThreadLocal<BooleanSupplier> OUTERMOST = new ThreadLocal<>();

    private StartUpWork() {}

    /** Spring has no call for a creation that fails, so it is asked whether the creation is still going on. */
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
