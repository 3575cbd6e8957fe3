package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.properties.ResourceStoreProperties;
import io.github.resourcestore.autoconfigure.internal.protocol.FileValueGuard;
import io.github.resourcestore.autoconfigure.internal.protocol.StoreProtocol;
import io.github.resourcestore.autoconfigure.internal.store.MisleadingNameWarning;
import io.github.resourcestore.autoconfigure.internal.store.NamedStoreRegistrar;
import io.github.resourcestore.autoconfigure.internal.store.StoreFactory;
import io.github.resourcestore.autoconfigure.internal.store.StoreHints;
import io.github.resourcestore.autoconfigure.internal.store.StoreImportSelector;
import io.github.resourcestore.internal.StoreNames;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.core.env.Environment;

/** Provides the default store, the named stores and the {@code store:} protocol. */
@AutoConfiguration
@ConditionalOnProperty(name = "resource-store.enabled", matchIfMissing = true)
@EnableConfigurationProperties(ResourceStoreProperties.class)
@Import({NamedStoreRegistrar.class, StoreImportSelector.class})
@ImportRuntimeHints(StoreHints.class)
public final class ResourceStoreAutoConfiguration {

    ResourceStoreAutoConfiguration() {}

    @Bean(StoreNames.FACTORY)
    StoreFactory resourceStoreFactory(ResourceStoreProperties properties, ApplicationContext context) {
        return new StoreFactory(properties, context);
    }

    /**
     * Creates the default store. It is never lazy, so that a bad location stops start-up. Building a store touches no
     * storage.
     */
    @Bean(StoreNames.DEFAULT)
    @Lazy(false)
    @Primary
    @ConditionalOnMissingBean(value = ResourceStore.class, name = StoreNames.DEFAULT)
    ResourceStore resourceStore(StoreFactory factory) {
        return factory.defaultStore(StoreNames.DEFAULT);
    }

    /** Creates the default store in an application where an unrelated bean already has the usual name. */
    @Bean(StoreNames.DEFAULT_IF_TAKEN)
    @Lazy(false)
    @Primary
    @ConditionalOnBean(name = StoreNames.DEFAULT)
    @ConditionalOnMissingBean
    ResourceStore resourceStoreUnderAnotherName(StoreFactory factory) {
        return factory.defaultStore(StoreNames.DEFAULT_IF_TAKEN);
    }

    /**
     * Registers {@code store:} from a post-processor, so that it works before any bean's {@code @Value} is resolved.
     */
    @Bean(StoreNames.OWN + "protocolRegistrar")
    static BeanFactoryPostProcessor resourceStoreProtocolRegistrar() {
        return new StoreProtocol.Registrar();
    }

    @Bean(StoreNames.OWN + "nameWarning")
    static BeanFactoryPostProcessor resourceStoreNameWarning() {
        return MisleadingNameWarning::registerWith;
    }

    /** Checks the properties at run time if the context was processed ahead of time, and so skips the registrar. */
    @Bean(StoreNames.OWN + "propertyCheck")
    static BeanFactoryPostProcessor resourceStorePropertyCheck() {
        return beans -> {
            if (AotDetector.useGeneratedArtifacts()) {
                NamedStoreRegistrar.checkAtRunTime(beans, beans.getBean(Environment.class));
            }
        };
    }

    @Bean(StoreNames.OWN + "fileProperties")
    static ConfigurationPropertiesBindHandlerAdvisor resourceStoreFileProperties() {
        return FileValueGuard::guard;
    }
}
