package io.github.resourcestore.test.internal.spring;

import org.springframework.context.SmartLifecycle;
import org.springframework.context.support.AbstractApplicationContext;

/**
 * Notices that Spring 7 is about to pause or restart a context. The events come only afterwards, and no lifecycle phase
 * is sure to come before all of the application's beans. But Spring asks each bean for its phase before it stops or
 * starts any, so {@link #getPhase} serves as the hook.
 */
record PauseDetector(ContextLifecycle lifecycle) implements SmartLifecycle {

    static boolean isPausingOrRestarting() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().equals(AbstractApplicationContext.class.getName())
                                && (frame.getMethodName().equals("pause")
                                        || frame.getMethodName().equals("restart"))));
    }

    @Override
    public int getPhase() {
        if (isPausingOrRestarting()) {
            lifecycle.beginPauseOrRestart();
        }
        return 0;
    }

    @Override
    public void start() {
        // It has nothing to run.
    }

    @Override
    public void stop() {
        // It has nothing to run.
    }

    @Override
    public boolean isRunning() {
        return false;
    }
}
