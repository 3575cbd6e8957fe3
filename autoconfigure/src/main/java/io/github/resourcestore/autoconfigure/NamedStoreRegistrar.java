package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Defines a bean for each {@code resource-store.stores.<name>}. */
final class NamedStoreRegistrar implements ImportBeanDefinitionRegistrar {

    private final Environment environment;

    NamedStoreRegistrar(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        PropertyNames.check(environment);
        ResourceStoreProperties properties =
                Binder.get(environment).bindOrCreate(ResourceStoreProperties.PREFIX, ResourceStoreProperties.class);
        for (String name : properties.stores().keySet()) {
            if (registry.isBeanNameInUse(name)) {
                throw new StoreConfigurationException(
                        StoreFactory.prefixOf(name) + " needs the bean name '" + name + "', which is taken.",
                        "Rename the store or the other bean.",
                        null);
            }
            RootBeanDefinition definition = new RootBeanDefinition();
            definition.setTargetType(ResourceStore.class);
            definition.setFactoryBeanName(ResourceStoreAutoConfiguration.FACTORY);
            definition.setUniqueFactoryMethodName("namedStore");
            definition.getConstructorArgumentValues().addIndexedArgumentValue(0, name);
            // An application's own store need not be primary to be the one that is injected without a qualifier.
            definition.setFallback(true);
            registry.registerBeanDefinition(name, definition);
        }
    }
}
