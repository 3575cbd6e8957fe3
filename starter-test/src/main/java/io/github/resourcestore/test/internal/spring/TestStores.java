package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.files.SeedLoader;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.core.SpringProperties;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

/** Makes the stores that the swap defines. A definition that only names a method survives ahead-of-time processing. */
public final class TestStores {

    private static final String EARLY = TestStores.class.getName() + ".";

    private TestStores() {}

    /**
     * Seeds and mounts the stores' files before any bean starts, since a bean that opens files itself does not depend on a
     * store. They are disposed of after all beans.
     */
    static void prepare(ConfigurableListableBeanFactory beans, Environment environment) {
        for (String name : beans.getBeanNamesForType(CapturingResourceStore.class, true, false)) {
            BeanDefinition definition = beans.containsBeanDefinition(name) ? beans.getBeanDefinition(name) : null;
            ConstructorArgumentValues.ValueHolder mounts = definition == null
                    ? null
                    : definition.getConstructorArgumentValues().getIndexedArgumentValue(3, null);
            if (definition != null
                    && mounts != null
                    && !strings(mounts).isEmpty()
                    && !SpringProperties.getFlag("spring.aot.processing")) {
                StoreState state = seeded(
                        name,
                        strings(Objects.requireNonNull(
                                definition.getConstructorArgumentValues().getIndexedArgumentValue(2, null))));
                beans.registerSingleton(EARLY + name, state);
                ((DefaultSingletonBeanRegistry) beans).registerDisposableBean(EARLY + name, state.lifecycle()::close);
                strings(mounts).forEach(folder -> MountInstaller.mount(state, folderOf(folder, environment)));
            }
        }
    }

    private static List<String> strings(ConstructorArgumentValues.ValueHolder argument) {
        return ((List<?>) Objects.requireNonNull(argument.getValue()))
                .stream().map(String::valueOf).toList();
    }

    /** A property that code reads as a {@code Resource} starts with {@code file:}. */
    private static Path folderOf(String text, Environment environment) {
        String folder = environment.resolveRequiredPlaceholders(text).strip();
        Assert.isTrue(
                !folder.isEmpty(),
                () -> "The mount \"" + text + "\" names no folder. For the working directory, write \".\"");
        Assert.isTrue(
                !folder.matches("(?i)(?!file:)[a-z][a-z0-9+.*-]+:.*"),
                () -> "Only a folder can be mounted, not " + folder);
        return Path.of(folder.replaceFirst("(?i)^file:(//(?=/))?", ""));
    }

    private static StoreState seeded(String name, List<String> seeds) {
        StoreState state = new StoreState(null, name.equals(StoreState.DEFAULT_NAME) ? null : name);
        state.lifecycle().beginStartUp();
        seeds.forEach(seed -> SeedLoader.load(seed, state.direct()));
        return state;
    }

    /**
     * Makes one store.
     *
     * @param prefix that of the properties which configure the real store; empty for an application's own
     */
    public static CapturingResourceStore create(
            String name, String prefix, List<String> seeds, List<String> mounts, ApplicationContext context) {
        StoreState state = mounts.isEmpty() ? seeded(name, seeds) : context.getBean(EARLY + name, StoreState.class);
        ConfiguredStore all = ConfiguredStore.bind(context.getEnvironment());
        return (CapturingResourceStore) ContextStores.ACCESSOR.create(
                state,
                prefix.isEmpty()
                        ? StoreSettings.DEFAULTS
                        : all.stores().getOrDefault(name, all).settings(prefix));
    }
}
