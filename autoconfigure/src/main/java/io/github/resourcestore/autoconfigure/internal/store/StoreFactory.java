package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.autoconfigure.internal.actuate.ByteCounters;
import io.github.resourcestore.autoconfigure.internal.actuate.ObservedBackend;
import io.github.resourcestore.autoconfigure.internal.properties.ResourceStoreProperties;
import io.github.resourcestore.autoconfigure.internal.properties.StoreProperties;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Builds a store from its properties. */
public final class StoreFactory {

    // The names are strings so that no Micrometer class is loaded in an application that has no registry.
    static final String OBSERVATIONS = "io.micrometer.observation.ObservationRegistry";
    static final String METERS = "io.micrometer.core.instrument.MeterRegistry";

    private final ResourceStoreProperties properties;
    private final ApplicationContext context;

    public StoreFactory(ResourceStoreProperties properties, ApplicationContext context) {
        this.properties = properties;
        this.context = context;
    }

    static String prefixOf(String name) {
        return ResourceStoreProperties.PREFIX + ".stores." + name;
    }

    public ResourceStore defaultStore(String name) {
        return create(name, ResourceStoreProperties.PREFIX, properties.defaultStore());
    }

    /** The factory method of the definitions that {@link NamedStoreRegistrar} makes. */
    ResourceStore namedStore(String name) {
        StoreProperties store = properties.stores().get(name);
        if (store == null) {
            throw new StoreConfigurationException(
                    prefixOf(name) + ".location is not set, but the store was there in ahead-of-time processing.",
                    "Set it, or build the application without that store.");
        }
        return create(name, prefixOf(name), store);
    }

    private ResourceStore create(String name, String prefix, StoreProperties store) {
        StoreSettings settings = StoreSettings.DEFAULTS
                .withPropertyPrefix(prefix)
                .withReadOnly(store.readOnly())
                .withMaxReadSize(store.maxReadSize());
        boolean isDefault = prefix.equals(ResourceStoreProperties.PREFIX);
        String location = store.location().strip();
        LocationLookup lookup = new LocationLookup(context, isDefault ? null : name, prefix + ".location", location);
        StorageBackend backend = lookup.backend(store.sync());
        if (context.containsBean(BackendDecorator.BEAN_NAME)) {
            backend = context.getBean(BackendDecorator.BEAN_NAME, BackendDecorator.class)
                    .decorate(backend);
        }
        if (isDefault && hasDefaultLocation()) {
            backend = new SpareDefaultBackend(backend, () -> isInjected(name));
        }

        if (hasBean(METERS)) {
            backend = new ObservedBackend(backend, name, context, new ByteCounters(name, context));
        } else if (hasBean(OBSERVATIONS)) {
            backend = new ObservedBackend(backend, name, context, (operation, bytes) -> {});
        }
        return new DefaultResourceStore(backend, settings);
    }

    private boolean hasDefaultLocation() {
        return !Binder.get(context.getEnvironment())
                .bind("resource-store.location", String.class)
                .isBound();
    }

    /** Returns whether any bean but the health contributor depends on the store, or true if that cannot be told. */
    private boolean isInjected(String name) {
        return !(context.getAutowireCapableBeanFactory() instanceof ConfigurableBeanFactory beans)
                || Stream.of(beans.getDependentBeans(name))
                        .anyMatch(bean -> !bean.equals("resourceStoreHealthContributor"));
    }

    private boolean hasBean(String type) {
        if (!ClassUtils.isPresent(type, context.getClassLoader())) {
            return false;
        }
        Class<?> found = ClassUtils.resolveClassName(type, context.getClassLoader());
        return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, found, true, false).length > 0;
    }
}
