package io.github.resourcestore.autoconfigure.internal.actuate;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.Lifecycle;

/** A bean that is looked up only after start-up, because building it may need the store that asks for it. */
final class LateBean<T> {

    private final ApplicationContext context;
    private final Class<T> type;
    private volatile @Nullable T bean;
    private volatile boolean resolved;

    LateBean(ApplicationContext context, Class<T> type) {
        this.context = context;
        this.type = type;
    }

    /** Returns the bean, or null if it is too early or the context has no unique bean of the type. */
    @Nullable
    T get() {
        if (!resolved && (!(context instanceof Lifecycle lifecycle) || lifecycle.isRunning())) {
            try {
                bean = context.getBeanProvider(type).getIfUnique();
                resolved = true;
            } catch (BeanCreationException ex) {
                // A lazy bean may be under construction even after start-up. The next call tries again.
                if (!ex.contains(BeanCurrentlyInCreationException.class)) {
                    throw ex;
                }
            }
        }
        return bean;
    }
}
