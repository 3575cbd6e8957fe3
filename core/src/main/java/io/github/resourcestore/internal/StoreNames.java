package io.github.resourcestore.internal;

/** The names of the beans that both starters must know. */
public final class StoreNames {
    public static final String DEFAULT = "resourceStore";

    /**
     * The default store's bean name if one of the application's beans is named {@link #DEFAULT}. It is not a Java
     * identifier, so no class or bean method gives a bean this name.
     */
    public static final String DEFAULT_IF_TAKEN = "resource-store";

    /** The prefix of the starter's infrastructure beans, so that their names cannot clash with the application's. */
    public static final String OWN = "io.github.resourcestore.";

    public static final String FACTORY = OWN + "storeFactory";

    private StoreNames() {}

    public static boolean isDefault(String bean) {
        return bean.equals(DEFAULT) || bean.equals(DEFAULT_IF_TAKEN);
    }
}
