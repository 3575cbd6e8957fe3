package io.github.resourcestore.test.internal.mount.routing;

/**
 * Why a path in a mount can name no file. It leads to a place that does not exist, so it is missing to whoever looks.
 *
 * @param kind decides the error
 */
public record UnusableName(Kind kind, String reason) {
    /** Whose rule it breaks. */
    public enum Kind {
        /** Windows's rule for characters, which {@code java.nio} checks when the path is made. */
        CHARACTER,
        /** Windows takes it for a device. */
        DEVICE,
        /** This machine's scratch folder cannot hold it. */
        HOST
    }
}
