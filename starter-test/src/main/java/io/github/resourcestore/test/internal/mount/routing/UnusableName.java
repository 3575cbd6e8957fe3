package io.github.resourcestore.test.internal.mount.routing;

/**
 * Why no file can have a certain path in a mount. Such a path is routed to a place that does not exist, so a look finds
 * nothing.
 *
 * @param kind decides which exception is thrown
 * @param reason the text for the exception
 */
public record UnusableName(Kind kind, String reason) {
    /** The rule that the name breaks. */
    public enum Kind {
        /** Windows's rule for characters, which {@code java.nio} checks when the path is made. */
        CHARACTER,
        /** Windows reserves the name for a device. */
        DEVICE,
        /** The volume of this machine's scratch folders cannot hold the name. */
        HOST
    }
}
