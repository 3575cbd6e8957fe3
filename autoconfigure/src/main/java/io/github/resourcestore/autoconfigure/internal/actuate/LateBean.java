package io.github.resourcestore.autoconfigure.internal.actuate;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.Lifecycle;

/** A bean that a store does not ask for during start-up, because building it may need that store. */
final class LateBean<T> {

    private final ApplicationContext context;
    private final Class<T> type;
    private volatile @Nullable T bean;
    private volatile boolean resolved;

    LateBean(ApplicationContext context, Class<T> type) {
        this.context = context;
        this.type = type;
    }

    /** Null if it is too early, or if the context has no single such bean. */
    @Nullable
    T get() {
        if (!resolved && (!(context instanceof Lifecycle lifecycle) || lifecycle.isRunning())) {
            try {
                bean = context.getBeanProvider(type).getIfUnique();
                resolved = true;
            } catch (BeanCreationException ex) {
                // A lazy bean is built after start-up.
                if (!ex.contains(BeanCurrentlyInCreationException.class)) {
                    throw ex;
                }
            }
        }
        return bean;
    }
}
