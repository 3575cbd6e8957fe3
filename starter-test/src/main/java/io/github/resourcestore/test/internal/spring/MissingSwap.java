package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.autoconfigure.internal.store.StoreInjection;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.Assert;

/**
 * Fails with advice, in place of Spring's "No qualifying bean", when a test injects a capturing store but its context
 * has none.
 */
record MissingSwap() implements ContextCustomizer {

    private static MergedAnnotations annotationsOf(Class<?> testClass) {
        return MergedAnnotations.search(MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .withEnclosingClasses(TestContextAnnotationUtils::searchEnclosingClass)
                .from(testClass);
    }

    static boolean importsSwap(Class<?> testClass) {
        return annotationsOf(testClass).stream(Import.class)
                .map(annotation -> annotation.getClassArray("value"))
                .flatMap(Stream::of)
                .anyMatch(ResourceStoreTestConfiguration.class::equals);
    }

    /** Whether the class requires a capturing store, and does not visibly import the configuration that makes one. */
    static boolean mayConcern(Class<?> testClass) {
        // A customizer is part of the context's cache key. A class that imports the swap gets none of these, so that it
        // still shares its context with classes that inject no capturing store.
        return !importsSwap(testClass)
                && !annotationsOf(testClass).isPresent(ContextHierarchy.class)
                && StoreInjection.annotatedIn(testClass).stream()
                        .anyMatch(
                                point -> point.type().toClass() == CapturingResourceStore.class && !point.isOptional());
    }

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration merged) {
        context.addApplicationListener((ApplicationEvent event) -> {
            if (event instanceof ContextRefreshedEvent) {
                Assert.state(
                        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, CapturingResourceStore.class)
                                        .length
                                > 0,
                        "The test asks for a CapturingResourceStore, but its context has none. Add"
                                + " @AutoConfigureTestResourceStore to the test class itself");
            }
        });
    }
}
