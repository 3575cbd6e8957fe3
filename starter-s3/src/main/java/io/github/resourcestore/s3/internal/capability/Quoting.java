package io.github.resourcestore.s3.internal.capability;

/** The form in which a server takes a version in {@code If-Match}, if it enforces that at all. */
public enum Quoting {
    QUOTED,
    BARE,
    NOT_ENFORCED;

    public String apply(String version) {
        return this == BARE ? version : "\"" + version + "\"";
    }
}
