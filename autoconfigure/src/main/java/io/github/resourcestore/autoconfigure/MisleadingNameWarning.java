package io.github.resourcestore.autoconfigure;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.StoreInjection;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/** Warns of a bean that asks for a store by its name alone, and so gets the primary one. */
final class MisleadingNameWarning implements BeanPostProcessor {

    private static final Log logger = LogFactory.getLog(ResourceStoreAutoConfiguration.class);

    private final ConfigurableListableBeanFactory beans;
    private final Set<String> stores;
    private final Set<String> checked = ConcurrentHashMap.newKeySet();

    private MisleadingNameWarning(ConfigurableListableBeanFactory beans, Set<String> stores) {
        this.beans = beans;
        this.stores = stores;
    }

    /** An application with one store pays nothing. */
    static void registerWith(ConfigurableListableBeanFactory beans) {
        String[] stores = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ResourceStore.class, true, false);
        if (stores.length > 1) {
            beans.addBeanPostProcessor(new MisleadingNameWarning(beans, Set.of(stores)));
        }
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (beans.containsBeanDefinition(name)
                && Stream.of(beans.getDependenciesForBean(name)).anyMatch(stores::contains)
                && checked.add(name)) {
            Class<?> type = ClassUtils.getUserClass(bean);
            Method factory = beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                    ? definition.getResolvedFactoryMethod()
                    : null;
            Executable[] creators = factory != null ? new Executable[] {factory} : type.getDeclaredConstructors();
            Stream.concat(
                            StoreInjection.annotatedIn(type).stream(),
                            Stream.of(creators).flatMap(creator -> StoreInjection.parametersOf(creator).stream()))
                    .flatMap(point -> point.mistake(beans).stream())
                    .distinct()
                    .forEach(logger::warn);
        }
        return bean;
    }
}
