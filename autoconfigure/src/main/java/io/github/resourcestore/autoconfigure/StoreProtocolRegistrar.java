package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.Resource;

/** Makes {@code store:a/b.txt} and {@code store://name/a/b.txt} resolve to whichever beans are the stores. */
final class StoreProtocolRegistrar implements BeanFactoryPostProcessor, ApplicationContextAware {

    private static final String SCHEME = "store:";

    private @Nullable ApplicationContext context;

    @Override
    public void setApplicationContext(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        if (context instanceof ConfigurableApplicationContext configurable) {
            configurable.addProtocolResolver(
                    (location, loader) -> location.startsWith(SCHEME) ? resolve(beans, location) : null);
        }
    }

    private static Resource resolve(ListableBeanFactory beans, String location) {
        String rest = location.substring(SCHEME.length());
        if (!rest.startsWith("//") || rest.startsWith("///")) {
            return beans.getBean(ResourceStore.class).resource(rest.isEmpty() ? "/" : rest);
        }
        int slash = rest.indexOf('/', 2);
        String name = slash < 0 ? rest.substring(2) : rest.substring(2, slash);
        if (!beans.containsBean(name) || !beans.isTypeMatch(name, ResourceStore.class)) {
            throw new IllegalArgumentException("Cannot resolve '" + location + "': no store is named '" + name
                    + "'. The stores are " + Arrays.toString(beans.getBeanNamesForType(ResourceStore.class))
                    + ". For a path in the default store, write store:path with no slashes");
        }
        return beans.getBean(name, ResourceStore.class).resource(slash < 0 ? "/" : rest.substring(slash));
    }
}
