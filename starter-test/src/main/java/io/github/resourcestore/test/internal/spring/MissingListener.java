package io.github.resourcestore.test.internal.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestExecutionListeners;

/**
 * Marks the context of a test class whose {@code @TestExecutionListeners} leave out {@link StoreTestExecutionListener}.
 * The test then fails only if it uses or mounts a store, since every slice has a store whether or not it wants one.
 */
record MissingListener() implements ContextCustomizer {

    static final String BEAN_NAME = MissingListener.class.getName();
    static final String COMPLAINT = "This test class has @TestExecutionListeners that replace the default ones, so the"
            + " store would be neither reset nor checked after each test. Add mergeMode = MERGE_WITH_DEFAULTS to it";

    static final String COMPLAINT_OF_MOUNT =
            "This test class has @TestExecutionListeners that replace the default ones, so its"
                    + " mount would not hold during its tests. Add mergeMode = MERGE_WITH_DEFAULTS to it";

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration merged) {
        context.getBeanFactory().registerSingleton(BEAN_NAME, this);
    }

    /** Adds the marker for a test class that lacks the listener. */
    static final class Factory implements ContextCustomizerFactory {

        @Override
        public @Nullable ContextCustomizer createContextCustomizer(
                Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
            boolean missing = TestContextAnnotationUtils.hasAnnotation(testClass, TestExecutionListeners.class)
                    && BootstrapUtils.resolveTestContextBootstrapper(testClass).getTestExecutionListeners().stream()
                            .noneMatch(StoreTestExecutionListener.class::isInstance);
            return missing ? new MissingListener() : null;
        }
    }
}
