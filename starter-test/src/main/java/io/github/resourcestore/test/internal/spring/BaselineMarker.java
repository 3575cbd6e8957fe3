package io.github.resourcestore.test.internal.spring;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;

/** Notes the stores' files when start-up has ended, before a {@code @BeforeAll} method can add to them. */
public final class BaselineMarker implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext context;

    public BaselineMarker(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Added this late, the listener runs after the application's own. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener(ContextLifecycle.lastListener(context));
    }
}
