package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.StoreSettings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives the internal packages access to the package-private members of {@code CapturingResourceStore}, which registers
 * the one instance. Making those members public would make them API for good.
 */
public abstract class StoreAccessor {

    private static volatile @Nullable StoreAccessor registered;

    public static void register(StoreAccessor accessor) {
        registered = accessor;
    }

    /** Returns the accessor, after initialising the given class so that its static initialiser has registered it. */
    public static StoreAccessor of(Class<? extends ResourceStore> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException ex) {
            throw new IllegalStateException(ex);
        }
        return Objects.requireNonNull(registered);
    }

    public abstract ResourceStore create(TestStoreBackend backend, StoreSettings settings);

    /** Returns the store's back end, or null if the store is a mock. */
    public abstract @Nullable TestStoreBackend backendOf(ResourceStore store);
}
