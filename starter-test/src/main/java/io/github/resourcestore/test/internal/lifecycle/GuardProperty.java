package io.github.resourcestore.test.internal.lifecycle;

/** The switch that guards the real disk in every test that has a capturing store. */
public final class GuardProperty {

    private GuardProperty() {}

    public static boolean isSet() {
        return Boolean.getBoolean("resource-store.test.forbid-real-writes");
    }
}
