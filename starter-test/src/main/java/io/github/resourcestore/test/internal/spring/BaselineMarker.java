package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.session.StoreState;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;

/** Notes the stores' files when start-up has ended, before a {@code @BeforeAll} method can add to them. */
public final class BaselineMarker implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext context;

    public BaselineMarker(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Added this late, the listener runs after the application's own. Readiness follows Boot's runners. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener((ApplicationEvent event) -> {
            if (event instanceof ContextRefreshedEvent || event instanceof AvailabilityChangeEvent<?>) {
                StoreAccess.storesIn(context).forEach(StoreState::noteStartUp);
            }
        });
    }
}
