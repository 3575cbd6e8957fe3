package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.autoconfigure.internal.properties.PropertyKeys;
import io.github.resourcestore.autoconfigure.internal.properties.ResourceStoreProperties;
import io.github.resourcestore.autoconfigure.internal.properties.SigningProperties;
import io.github.resourcestore.autoconfigure.internal.properties.StoreProperties;
import io.github.resourcestore.autoconfigure.internal.protocol.StorePatternResolver;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.StoreNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** What a native image must keep: all that the starter reflects on, and the files of {@code classpath:} stores. */
public final class StoreHints implements RuntimeHintsRegistrar, BeanFactoryInitializationAotProcessor {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        ReflectionHints reflection = hints.reflection();
        if (StorePatternResolver.POSSIBLE) {
            reflection.registerField(Objects.requireNonNull(StorePatternResolver.OWN_LOADER));
            reflection.registerField(Objects.requireNonNull(StorePatternResolver.OWN_PATTERNS));
            reflection.registerMethod(Objects.requireNonNull(StorePatternResolver.BY_PATH), ExecutableMode.INVOKE);
        }
        PropertyKeys.registerHints(
                hints, ResourceStoreProperties.class, StoreProperties.class, SigningProperties.class);
        for (String registry : List.of(StoreFactory.OBSERVATIONS, StoreFactory.METERS)) {
            reflection.registerTypeIfPresent(classLoader, registry);
        }
    }

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (!beans.containsBean(StoreNames.FACTORY)) {
            return null;
        }
        ResourceStoreProperties properties = Binder.get(beans.getBean(Environment.class))
                .bindOrCreate(ResourceStoreProperties.PREFIX, ResourceStoreProperties.class);
        List<StoreProperties> stores = new ArrayList<>(properties.stores().values());
        stores.add(properties.defaultStore());
        return (generation, code) -> stores.stream()
                .map(store -> store.location().strip())
                .filter(location -> location.matches("(?i)classpath\\*?:.*"))
                .map(location -> StorePath.of(location.split(":", 2)[1]).prefix() + "**")
                .forEach(generation.getRuntimeHints().resources()::registerPattern);
    }
}
