package io.github.resourcestore.test.internal.session;

import java.util.function.BooleanSupplier;

/** Tells whether this thread is creating a singleton bean, whose changes belong to start-up however late it is made. */
public final class BeanCreation {

    private static final ThreadLocal<BooleanSupplier> OUTERMOST = new ThreadLocal<>();

    private BeanCreation() {}

    /** Spring has no call for a creation that fails, so it is asked whether the creation is still going on. */
    public static void note(BooleanSupplier isStillBeingCreated) {
        if (!onThisThread()) {
            OUTERMOST.set(isStillBeingCreated);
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
