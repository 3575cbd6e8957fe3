package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.internal.StoreNames;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.files.SeedLoader;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.mount.MountDeclaration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.context.ApplicationContext;
import org.springframework.core.SpringProperties;
import org.springframework.core.env.Environment;

/**
 * The factory for the beans that {@link StoreSwap} defines. It is a static method because a definition that only names
 * a method survives ahead-of-time processing.
 */
public final class TestStores {

    private static final String EARLY = TestStores.class.getName() + ".";

    private TestStores() {}

    /**
     * Registers the context's life cycle, and makes and mounts the stores that have mounts, before any bean starts.
     * Their seeds are loaded before the mounts begin, so they come from the real disk.
     */
    static void prepare(ConfigurableListableBeanFactory beans, Environment environment) {
        if (SpringProperties.getFlag("spring.aot.processing")) {
            return;
        }
        ContextLifecycle lifecycle = ContextLifecycle.register(beans);

        Map<TestStoreBackend, List<MountDeclaration>> mounts = new LinkedHashMap<>();
        for (String name : beans.getBeanNamesForType(CapturingResourceStore.class, true, false)) {
            List<String> texts = argumentOf(beans, name, 3);
            if (!texts.isEmpty()) {
                TestStoreBackend backend = seeded(name, argumentOf(beans, name, 2));
                beans.registerSingleton(EARLY + name, backend);
                mounts.put(
                        backend,
                        texts.stream()
                                .flatMap(text -> MountDeclaration.parse(
                                        text,
                                        MountDeclaration.storeOf(text, name::equals),
                                        environment::resolveRequiredPlaceholders)
                                        .stream())
                                .toList());
            }
        }
        lifecycle.beginStartUp(mounts);
    }

    /** Returns a list argument that the swap has put into a bean's definition for {@link #create}; empty if none. */
    private static List<String> argumentOf(ConfigurableListableBeanFactory beans, String name, int index) {
        ConstructorArgumentValues.ValueHolder argument = beans.containsBeanDefinition(name)
                ? beans.getBeanDefinition(name).getConstructorArgumentValues().getIndexedArgumentValue(index, null)
                : null;
        return argument != null && argument.getValue() instanceof List<?> values
                ? values.stream().map(String::valueOf).toList()
                : List.of();
    }

    private static TestStoreBackend seeded(String name, List<String> seeds) {
        TestStoreBackend backend = new TestStoreBackend(null, name.equals(StoreNames.DEFAULT) ? null : name);
        backend.lifecycle().beginStartUp();
        seeds.forEach(seed -> SeedLoader.load(StoreSetUp.locationOfSeed(seed), backend.direct()));
        return backend;
    }

    /**
     * Makes one store.
     *
     * @param prefix the prefix of the properties that configure the real store; empty for an application's own store
     */
    public static CapturingResourceStore create(
            String name, String prefix, List<String> seeds, List<String> mounts, ApplicationContext context) {
        TestStoreBackend backend =
                mounts.isEmpty() ? seeded(name, seeds) : context.getBean(EARLY + name, TestStoreBackend.class);
        ConfiguredStore all = ConfiguredStore.bind(context.getEnvironment());
        return (CapturingResourceStore) ContextLifecycle.ACCESSOR.create(
                backend,
                prefix.isEmpty()
                        ? StoreSettings.DEFAULTS
                        : all.stores().getOrDefault(name, all).settings(prefix));
    }
}
