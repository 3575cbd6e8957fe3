package io.github.resourcestore.test.internal.spring;

import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Extends a class's mounts to what JUnit runs outside Spring's callbacks: before them the constructor of an instance
 * that lasts for the class, and after them {@code @AutoClose} fields and other extensions.
 */
public final class WholeClassExtension implements TestInstancePreConstructCallback, BeforeAllCallback {

    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        if (context.getTestMethod().isEmpty()
                && context.getRequiredTestClass() == instance.getTestClass()
                && context.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS) {
            // If the constructor fails, Spring never hears of the class.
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

    /** JUnit 5.12 closes only the deprecated kind. */
    @SuppressWarnings("deprecation")
    private record Ending(Runnable action) implements AutoCloseable, ExtensionContext.Store.CloseableResource {

        @Override
        public void close() {
            action.run();
        }
    }
}
