package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.util.List;
import java.util.Objects;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * Adds the stores and their swap to a context. As a record it is equal for equal set-ups, which lets test classes share
 * a cached context.
 *
 * @param properties the {@code @ConfigurationProperties} types to bind
 */
record StoreContextCustomizer(StoreSetUp setUp, List<Class<?>> properties) implements ContextCustomizer {

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration merged) {
        if (AotDetector.useGeneratedArtifacts()) {
            return;
        }
        context.getBeanFactory().registerSingleton(StoreSetUp.BEAN_NAME, setUp);
        BeanDefinitionRegistry registry = (BeanDefinitionRegistry) context.getBeanFactory();
        new AnnotatedBeanDefinitionReader(registry, context.getEnvironment())
                .registerBean(Stores.class, Stores.class.getName());
        for (Class<?> type : properties) {
            RootBeanDefinition definition = new RootBeanDefinition(type);
            if (BindConstructorProvider.DEFAULT.getBindConstructor(Bindable.of(type), false) != null) {
                String prefix = Objects.requireNonNull(
                                AnnotatedElementUtils.findMergedAnnotation(type, ConfigurationProperties.class))
                        .prefix();
                definition.setAttribute(BindMethod.class.getName(), BindMethod.VALUE_OBJECT);
                definition.setInstanceSupplier(
                        () -> Binder.get(context.getEnvironment()).bindOrCreate(prefix, type));
            }
            registry.registerBeanDefinition(type.getName(), definition);
        }
    }

    /** Imports the stores and their swap. It has no stereotype annotation, so that no component scan picks it up. */
    @ImportAutoConfiguration(ResourceStoreAutoConfiguration.class)
    @Import(ResourceStoreTestConfiguration.class)
    static final class Stores {}
}
