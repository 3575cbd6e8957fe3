package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.lifecycle.SessionLifecycle;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;

/** Notes the stores' files when start-up has ended, before a {@code @BeforeAll} method can add to them. */
public final class BaselineMarker implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext context;

    public BaselineMarker(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Added this late, the listener runs after the application's own. */
    @Override
    public void afterSingletonsInstantiated() {
        List<SessionLifecycle> stores = ContextStores.storesIn(context).stream()
                .map(StoreState::lifecycle)
                .toList();
        context.addApplicationListener((ApplicationEvent event) -> {
            if (event instanceof ContextRefreshedEvent || event instanceof AvailabilityChangeEvent<?>) {
                stores.forEach(SessionLifecycle::noteStartUp);
            }
            if (endsStartUp(event)) {
                stores.forEach(SessionLifecycle::endStartUp);
                if (context.containsBean(MissingListener.BEAN_NAME)) {
                    stores.forEach(store -> store.refuse(MissingListener.COMPLAINT));
                }
            } else if (event instanceof ContextClosedEvent && event.getSource().equals(context)) {
                stores.forEach(SessionLifecycle::beginShutDown);
            }
        });
    }

    /** Readiness follows Boot's runners. */
    private boolean endsStartUp(ApplicationEvent event) {
        return event.getSource().equals(context)
                && (context.containsLocalBean("springApplicationArguments")
                        ? event instanceof AvailabilityChangeEvent<?> change
                                && change.getState() == ReadinessState.ACCEPTING_TRAFFIC
                        : event.getClass() == ContextRefreshedEvent.class);
    }
}
