package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.lifecycle.ExecutorThreadGroup;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.session.StartUpWork;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.util.CustomizableThreadCreator;

/** Tells a {@link ContextLifecycle} of lazy beans and of executors, which no event announces in time. */
record LifecyclePostProcessor(ConfigurableListableBeanFactory beans, ContextLifecycle lifecycle)
        implements InstantiationAwareBeanPostProcessor {

    /**
     * Marks the creation of a singleton as start-up work. A lazy bean's changes then outlast the test that caused its
     * creation, and go to the mounts of the bean's own context.
     */
    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (beans instanceof DefaultSingletonBeanRegistry singletons
                && singletons.isSingletonCurrentlyInCreation(name)) {
            BooleanSupplier beingCreated = () -> singletons.isSingletonCurrentlyInCreation(name);
            StartUpWork.note(beingCreated);
            if (!ThreadScope.current().isInTestOrContext()) {
                ThreadScope.current().add(lifecycle.interceptions(), beingCreated);
            }
        }
        return null;
    }

    /** Gives an executor bean an {@link ExecutorThreadGroup}, so that its threads have the context's mounts. */
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof CustomizableThreadCreator executor
                && executor.getThreadGroup() == null
                && !lifecycle.interceptions().isEmpty()) {
            executor.setThreadGroup(
                    new ExecutorThreadGroup(name, executor::getThreadNamePrefix, lifecycle.interceptions()));
        }
        return bean;
    }
}
