package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.StoreSettings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The package-private side of the public store class, which registers it. A public way in would be API for good. */
public abstract class StoreAccessor {

    private static volatile @Nullable StoreAccessor registered;

    public static void register(StoreAccessor accessor) {
        registered = accessor;
    }

    /** The accessor of the given class, which this initialises. */
    public static StoreAccessor of(Class<? extends ResourceStore> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException ex) {
            throw new IllegalStateException(ex);
        }
        return Objects.requireNonNull(registered);
    }

    public abstract ResourceStore create(TestStoreBackend backend, StoreSettings settings);

    /** Null for a mock of the class. */
    public abstract @Nullable TestStoreBackend backendOf(ResourceStore store);
}
