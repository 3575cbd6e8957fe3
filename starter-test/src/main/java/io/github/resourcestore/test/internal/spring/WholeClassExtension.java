package io.github.resourcestore.test.internal.spring;

import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Extends a class's mounts to what JUnit runs outside Spring's callbacks. Before those callbacks, that is the
 * constructor of a {@code PER_CLASS} instance. After them, it is {@code @AutoClose} fields and other extensions.
 */
public final class WholeClassExtension implements TestInstancePreConstructCallback, BeforeAllCallback {

    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        if (context.getTestMethod().isEmpty()
                && context.getRequiredTestClass() == instance.getTestClass()
                && context.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS) {
            // End the run here too: if the constructor fails, Spring's listener is never called.
            ClassRun.beginEarly(instance.getTestClass()).ifPresent(run -> atTheVeryEnd(context, run::end));
        }
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        atTheVeryEnd(context, ClassRun.coverCleanUp(context.getRequiredTestClass()));
    }

    private static void atTheVeryEnd(ExtensionContext context, Runnable action) {
        context.getStore(ExtensionContext.Namespace.create(WholeClassExtension.class))
                .put(action, new Ending(action));
    }

    /** Runs an action when JUnit closes its store. JUnit 5.12 closes only the deprecated {@code CloseableResource}. */
    @SuppressWarnings("deprecation")
    private record Ending(Runnable action) implements AutoCloseable, ExtensionContext.Store.CloseableResource {

        @Override
        public void close() {
            action.run();
        }
    }
}
