package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.session.StoreState;
import java.util.List;
import org.springframework.context.ApplicationContext;

/** Makes the stores that the swap defines. A definition that only names a method survives ahead-of-time processing. */
public final class TestStores {

    private TestStores() {}

    /**
     * Makes one store.
     *
     * @param prefix that of the properties which configure the real store; empty for an application's own
     */
    public static CapturingResourceStore create(
            String name, String prefix, List<String> seeds, ApplicationContext context) {
        StoreState state = new StoreState(null, name.equals(StoreState.DEFAULT_NAME) ? null : name);
        state.sessions().beginStartUp();
        ConfiguredStore all = ConfiguredStore.bind(context.getEnvironment());
        StoreSettings settings = prefix.isEmpty()
                ? StoreSettings.DEFAULTS
                : all.stores().getOrDefault(name, all).settings(prefix);
        CapturingResourceStore store = StoreAccess.create(state, settings);
        seeds.forEach(store::givenAll);
        return store;
    }
}
