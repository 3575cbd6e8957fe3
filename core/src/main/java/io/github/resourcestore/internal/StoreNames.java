package io.github.resourcestore.internal;

/** The names of the beans that both starters must know. */
public final class StoreNames {
    public static final String DEFAULT = "resourceStore";

    /** The default store's name if a bean of the application has the usual one. No class or method can be called so. */
    public static final String DEFAULT_IF_TAKEN = "resource-store";

    /** Starts the names of the starter's own machinery, so that none is the name of an application's bean. */
    public static final String OWN = "io.github.resourcestore.";

    public static final String FACTORY = OWN + "storeFactory";

    private StoreNames() {}

    public static boolean isDefault(String bean) {
        return bean.equals(DEFAULT) || bean.equals(DEFAULT_IF_TAKEN);
    }
}
