package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.session.BeanCreation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;

/** Reports each singleton that a thread begins to create, so that a lazy one's changes outlast the test that woke it. */
record BeanStarts(ConfigurableBeanFactory beans) implements InstantiationAwareBeanPostProcessor {

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (beans instanceof DefaultSingletonBeanRegistry singletons) {
            BeanCreation.note(() -> singletons.isSingletonCurrentlyInCreation(name));
        }
        return null;
    }
}
