package io.github.resourcestore.test.internal.lifecycle;

/** The system property that turns on {@code forbidRealWrites} in every test that has a capturing store. */
public final class GuardProperty {

    private GuardProperty() {}

    public static boolean isSet() {
        return Boolean.getBoolean("resource-store.test.forbid-real-writes");
    }
}
