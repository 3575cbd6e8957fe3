package io.github.resourcestore.s3.internal.capability;

/**
 * How a server can be made to delete an object only if nobody has written it since it was copied.
 *
 * @param oneWinner whether it also tells the second of two such deletes that the object was gone
 */
public record DeleteSupport(Way way, Quoting quoting, boolean oneWinner, boolean tried) {
    static final DeleteSupport ON_AWS = new DeleteSupport(Way.IF_MATCH, Quoting.QUOTED, true, true);

    /** No trial could be made. The condition is sent after a look, and left out if the server refuses it. */
    static final DeleteSupport UNTRIED = new DeleteSupport(Way.IF_MATCH, Quoting.QUOTED, false, false);

    public static DeleteSupport by(Way way) {
        return new DeleteSupport(way, Quoting.NOT_ENFORCED, way == Way.MARKER, true);
    }

    /** The request. */
    public enum Way {
        IF_MATCH,
        /** Ceph's own header, which compares whole seconds. */
        IF_UNMODIFIED,
        /** In a versioned bucket: delete, see which version that hid, and take the marker back if it is another. */
        MARKER,
        NONE
    }
}
