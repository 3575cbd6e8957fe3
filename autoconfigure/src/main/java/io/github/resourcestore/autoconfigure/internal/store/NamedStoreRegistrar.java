package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.autoconfigure.internal.link.SigningConfiguration;
import io.github.resourcestore.autoconfigure.internal.properties.PropertyNameCheck;
import io.github.resourcestore.autoconfigure.internal.properties.SigningProperties;
import io.github.resourcestore.autoconfigure.internal.properties.StoreProperties;
import io.github.resourcestore.internal.StoreNames;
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
public final class NamedStoreRegistrar implements ImportBeanDefinitionRegistrar {

    private final Environment environment;

    NamedStoreRegistrar(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        PropertyNameCheck.check(environment);
        for (String name : names(environment)) {
            SpringBootVersionCheck.require("A named store");
            if (registry.isBeanNameInUse(name)) {
                throw new StoreConfigurationException(
                        StoreFactory.prefixOf(name) + " needs the bean name '" + name + "', which is taken.",
                        "Rename the store or the other bean.");
            }
            RootBeanDefinition definition = new RootBeanDefinition();
            definition.setTargetType(ResourceStore.class);
            definition.setFactoryBeanName(StoreNames.FACTORY);
            definition.setUniqueFactoryMethodName("namedStore");
            definition.getConstructorArgumentValues().addIndexedArgumentValue(0, name);
            // As a fallback, a named store yields to the application's own store in an injection without a qualifier,
            // even if that store is not primary.
            definition.setFallback(true);
            definition.setLazyInit(false);
            registry.registerBeanDefinition(name, definition);
        }
    }

    /**
     * Checks the properties of a context that was processed ahead of time. Such a context does not run this registrar,
     * and its properties may differ from those at build time.
     */
    public static void checkAtRunTime(ListableBeanFactory beans, Environment environment) {
        PropertyNameCheck.check(environment);
        if (StoreImportSelector.hasSecret(environment) && !beans.containsBean(SigningConfiguration.ISSUER)) {
            String problem = " is set, but was not in ahead-of-time processing, so no link is signed. ";
            String remedy = "Give it any value when the application is built";
            LogFactory.getLog(NamedStoreRegistrar.class).warn(SigningProperties.SECRET + problem + remedy);
        }
        for (String name : names(environment)) {
            if (!beans.containsBean(name)) {
                throw new StoreConfigurationException(
                        StoreFactory.prefixOf(name) + " names a store that was not there in ahead-of-time processing.",
                        "Correct the name, or give the store a location when the application is built.");
            }
        }
    }

    private static Set<String> names(Environment environment) {
        var stores = Binder.get(environment)
                .bind("resource-store.stores", Bindable.mapOf(String.class, StoreProperties.class));
        return stores.orElse(Map.of()).keySet();
    }
}
