package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ReflectionUtils;

/** Reaches the package-private side of {@link CapturingResourceStore}. A public way in would be API for good. */
final class StoreAccess {

    private static final Field STATE =
            Objects.requireNonNull(ReflectionUtils.findField(CapturingResourceStore.class, "state"));

    static {
        ReflectionUtils.makeAccessible(STATE);
    }

    private StoreAccess() {}

    static CapturingResourceStore create(StoreState state, StoreSettings settings) {
        try {
            return ReflectionUtils.accessibleConstructor(
                            CapturingResourceStore.class, StoreState.class, StoreSettings.class)
                    .newInstance(state, settings);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Cannot create a capturing store", ex);
        }
    }

    /** The capturing stores of one context, without those of its parent. */
    static List<StoreState> storesIn(ApplicationContext context) {
        return Stream.of(context.getBeanNamesForType(ResourceStore.class, false, false))
                .filter(name -> context.isTypeMatch(name, CapturingResourceStore.class))
                .map(name -> (StoreState) ReflectionUtils.getField(STATE, context.getBean(name)))
                // A mock of the class has no state.
                .filter(Objects::nonNull)
                .toList();
    }
}
