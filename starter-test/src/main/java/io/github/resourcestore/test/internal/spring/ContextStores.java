package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.lifecycle.StoreAccessor;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;

/** Finds the capturing stores of a context. */
final class ContextStores {

    static final StoreAccessor ACCESSOR = StoreAccessor.of(CapturingResourceStore.class);

    private ContextStores() {}

    /** Without those of its parent. */
    static List<StoreState> storesIn(ApplicationContext context) {
        return Stream.of(context.getBeanNamesForType(ResourceStore.class, false, false))
                .filter(name -> context.isTypeMatch(name, CapturingResourceStore.class))
                .flatMap(name -> Stream.ofNullable(ACCESSOR.stateOf(context.getBean(name, ResourceStore.class))))
                .toList();
    }
}
