package io.github.resourcestore.s3.internal.capability;

/** The form in which a server accepts an ETag in {@code If-Match}, if it enforces that header at all. */
public enum Quoting {
    QUOTED,
    BARE,
    NOT_ENFORCED;

    public String apply(String version) {
        return this == BARE ? version : "\"" + version + "\"";
    }
}
