package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStore;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;

/** Notes the stores' files when start-up has ended, before a {@code @BeforeAll} method can add to them. */
final class BaselineMarker implements SmartInitializingSingleton {

    private final ConfigurableApplicationContext context;

    BaselineMarker(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** The capturing stores of one context, without those of its parent. */
    static List<StoreState> storesIn(ApplicationContext context) {
        return Stream.of(context.getBeanNamesForType(ResourceStore.class, false, false))
                .filter(name -> context.isTypeMatch(name, CapturingResourceStore.class))
                .map(name -> context.getBean(name, CapturingResourceStore.class).state)
                // A mock of the class has no state.
                .filter(Objects::nonNull)
                .toList();
    }

    /** Added this late, the listener runs after the application's own. Readiness follows Boot's runners. */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener((ApplicationEvent event) -> {
            if (event instanceof ContextRefreshedEvent || event instanceof AvailabilityChangeEvent<?>) {
                storesIn(context).forEach(StoreState::noteStartUp);
            }
        });
    }
}
