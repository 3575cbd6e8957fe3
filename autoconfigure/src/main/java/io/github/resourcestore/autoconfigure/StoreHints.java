package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.support.DefaultResourceStore;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ReflectionUtils;

/** What a native image must keep: all that the starter reflects on, and the files of {@code classpath:} stores. */
final class StoreHints implements RuntimeHintsRegistrar, BeanFactoryInitializationAotProcessor {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        ReflectionHints reflection = hints.reflection()
                .registerField(Objects.requireNonNull(ReflectionUtils.findField(DefaultResourceStore.class, "links")))
                .registerField(StorePatternResolver.OWN_LOADER)
                .registerField(StorePatternResolver.OWN_PATTERNS)
                .registerMethod(StorePatternResolver.BY_PATH, ExecutableMode.INVOKE);
        for (Class<?> keys :
                List.of(ResourceStoreProperties.class, ResourceStoreProperties.Store.class, SigningProperties.class)) {
            reflection.registerType(
                    keys,
                    MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                    MemberCategory.INVOKE_DECLARED_METHODS,
                    MemberCategory.INVOKE_PUBLIC_METHODS);
        }
        for (String registry : List.of(StoreFactory.OBSERVATIONS, StoreFactory.METERS)) {
            reflection.registerTypeIfPresent(classLoader, registry);
        }
    }

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (!beans.containsBean(ResourceStoreAutoConfiguration.FACTORY)) {
            return null;
        }
        ResourceStoreProperties properties = Binder.get(beans.getBean(Environment.class))
                .bindOrCreate(ResourceStoreProperties.PREFIX, ResourceStoreProperties.class);
        List<String> patterns = Stream.concat(
                        Stream.of(properties.defaultStore()), properties.stores().values().stream())
                .map(store -> store.location().strip())
                .filter(location -> location.matches("(?i)classpath\\*?:.*"))
                .map(location -> StorePath.of(location.substring(location.indexOf(':') + 1))
                                .prefix() + "**")
                .toList();
        return (generation, code) ->
                patterns.forEach(generation.getRuntimeHints().resources()::registerPattern);
    }
}
