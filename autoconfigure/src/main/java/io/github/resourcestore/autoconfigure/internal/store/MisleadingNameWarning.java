package io.github.resourcestore.autoconfigure.internal.store;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/** Warns of a field or parameter that is named after a store but has no qualifier, and so gets the primary store. */
public final class MisleadingNameWarning implements BeanPostProcessor {

    private static final Log logger = LogFactory.getLog(MisleadingNameWarning.class);

    private final ConfigurableListableBeanFactory beans;
    private final Set<String> stores;
    private final Set<String> checked = ConcurrentHashMap.newKeySet();

    private MisleadingNameWarning(ConfigurableListableBeanFactory beans, Set<String> stores) {
        this.beans = beans;
        this.stores = stores;
    }

    /** Registers the check only if there are several stores, so that an application with one store pays nothing. */
    public static void registerWith(ConfigurableListableBeanFactory beans) {
        List<String> stores = StoreInjection.storeNames(beans);
        if (stores.size() > 1) {
            beans.addBeanPostProcessor(new MisleadingNameWarning(beans, Set.copyOf(stores)));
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
            List<StoreInjection> points = new ArrayList<>(StoreInjection.annotatedIn(type));
            Stream.of(creators).map(StoreInjection::parametersOf).forEach(points::addAll);
            Stream<String> mistakes = points.stream().flatMap(point -> point.mistake(beans).stream());
            mistakes.distinct().forEach(logger::warn);
        }
        return bean;
    }
}
