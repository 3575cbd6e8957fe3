package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Bindable;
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
        for (String name : names(environment)) {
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
            definition.setLazyInit(false);
            registry.registerBeanDefinition(name, definition);
        }
    }

    /** A context that was processed ahead of time does not run this registrar, and may have other properties. */
    static void checkAtRunTime(ListableBeanFactory beans, Environment environment) {
        PropertyNames.check(environment);
        if (OptionalParts.hasSecret(environment) && !beans.containsBean(SigningConfiguration.ISSUER)) {
            LogFactory.getLog(NamedStoreRegistrar.class)
                    .warn(
                            SigningProperties.SECRET
                                    + " is set, but was not in ahead-of-time processing, so no link is signed. Give it any value when the application is built");
        }
        for (String name : names(environment)) {
            if (!beans.containsBean(name)) {
                throw new StoreConfigurationException(
                        StoreFactory.prefixOf(name) + " names a store that was not there in ahead-of-time processing.",
                        "Correct the name, or give the store a location when the application is built.",
                        null);
            }
        }
    }

    private static Set<String> names(Environment environment) {
        return Binder.get(environment)
                .bind(
                        ResourceStoreProperties.PREFIX + ".stores",
                        Bindable.mapOf(String.class, ResourceStoreProperties.Store.class))
                .orElse(Map.of())
                .keySet();
    }
}
