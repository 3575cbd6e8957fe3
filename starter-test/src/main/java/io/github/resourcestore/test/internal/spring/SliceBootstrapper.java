package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.ResourceStoreTest;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.SpringBootTestContextBootstrapper;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;
import org.springframework.test.context.ContextLoader;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;

/** Builds the context of a {@link ResourceStoreTest} from its components, in place of the application's class. */
public final class SliceBootstrapper extends SpringBootTestContextBootstrapper {

    @Override
    protected Class<?>[] getOrFindConfigurationClasses(MergedContextConfiguration merged) {
        Stream<Class<?>> components =
                Stream.of(annotation(merged.getTestClass()).value()).filter(type -> !isProperties(type));
        return Stream.of(Stream.<Class<?>>of(Root.class), components, Stream.of(merged.getClasses()))
                .flatMap(Function.identity())
                .distinct()
                .toArray(Class<?>[]::new);
    }

    @Override
    protected Class<? extends ContextLoader> getDefaultContextLoaderClass(Class<?> testClass) {
        return SliceContextLoader.class;
    }

    @Override
    protected String[] getProperties(Class<?> testClass) {
        return Stream.concat(
                        Stream.of("spring.main.web-application-type=none", "spring.main.banner-mode=off"),
                        Stream.of(annotation(testClass).properties()))
                .toArray(String[]::new);
    }

    private static ResourceStoreTest annotation(Class<?> testClass) {
        return Objects.requireNonNull(
                TestContextAnnotationUtils.findMergedAnnotation(testClass, ResourceStoreTest.class));
    }

    /**
     * Whether a type holds properties and is no component. {@link StoreContextCustomizer} registers and binds those.
     */
    static boolean isProperties(Class<?> type) {
        return AnnotatedElementUtils.hasAnnotation(type, ConfigurationProperties.class)
                && !AnnotatedElementUtils.hasAnnotation(type, Component.class);
    }

    /** The slice's root configuration. It has no stereotype annotation, so that no component scan picks it up. */
    @ImportAutoConfiguration(PropertyPlaceholderAutoConfiguration.class)
    @EnableConfigurationProperties
    static final class Root {}
}
