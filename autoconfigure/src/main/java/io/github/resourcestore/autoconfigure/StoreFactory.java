package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Builds a store from its properties. */
final class StoreFactory {

    private final ResourceStoreProperties properties;
    private final ApplicationContext context;

    StoreFactory(ResourceStoreProperties properties, ApplicationContext context) {
        this.properties = properties;
        this.context = context;
    }

    static String prefixOf(String name) {
        return ResourceStoreProperties.PREFIX + ".stores." + name;
    }

    ResourceStore defaultStore() {
        return create(
                ResourceStoreAutoConfiguration.DEFAULT_STORE,
                ResourceStoreProperties.PREFIX,
                properties.defaultStore());
    }

    /** The factory method of the definitions that {@link NamedStoreRegistrar} makes. */
    ResourceStore namedStore(String name) {
        return create(
                name, prefixOf(name), Objects.requireNonNull(properties.stores().get(name)));
    }

    private ResourceStore create(String name, String prefix, ResourceStoreProperties.Store store) {
        StoreSettings settings = StoreSettings.DEFAULTS
                .withPropertyPrefix(prefix)
                .withReadOnly(store.readOnly())
                .withMaxReadSize(store.maxReadSize());
        StorageBackend backend = new LocationLookup(
                        context, prefix + ".location", store.location().strip())
                .backend(store.sync());
        // The names are strings so that no Micrometer class is loaded in an application that has no registry.
        boolean observed = hasBean("io.micrometer.observation.ObservationRegistry");
        if (hasBean("io.micrometer.core.instrument.MeterRegistry")) {
            backend = new ObservedBackend(backend, name, context, new ByteCounters(name, context));
        } else if (observed) {
            backend = new ObservedBackend(backend, name, context, (operation, bytes) -> {});
        }
        return new DefaultResourceStore(backend, settings);
    }

    private boolean hasBean(String type) {
        ClassLoader classLoader = context.getClassLoader();
        return ClassUtils.isPresent(type, classLoader)
                && BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                                        context, ClassUtils.resolveClassName(type, classLoader), true, false)
                                .length
                        > 0;
    }
}
