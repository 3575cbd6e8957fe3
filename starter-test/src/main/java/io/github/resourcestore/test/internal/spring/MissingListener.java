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
 * Marks the context of a test class whose {@code @TestExecutionListeners} leave the stores' one out. Only a use of a
 * store then fails, since every slice has one whether or not it is wanted.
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

    /** Finds such a class. */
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
