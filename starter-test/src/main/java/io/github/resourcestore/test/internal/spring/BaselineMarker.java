package io.github.resourcestore.test.internal.spring;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;

/** Has the stores' files noted as the baseline when start-up ends, before a {@code @BeforeAll} method adds any. */
public final class BaselineMarker implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext context;

    public BaselineMarker(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Adds the listener only now, so that it runs after the application's own listeners. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener(ContextLifecycle.lastListener(context));
    }
}
