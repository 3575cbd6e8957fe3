package io.github.resourcestore.s3.internal.capability;

/**
 * How a server can be made to delete an object only if nobody has written it since it was copied.
 *
 * @param quoting the form of the ETag for {@code Way.IF_MATCH}
 * @param oneWinner whether the server also tells the second of two such deletes that the object was gone
 * @param tried false if this is only an assumption, because no trial was possible
 */
public record DeleteSupport(Way way, Quoting quoting, boolean oneWinner, boolean tried) {
    static final DeleteSupport ON_AWS = new DeleteSupport(Way.IF_MATCH, Quoting.QUOTED, true, true);

    /** Assumed when no trial is possible. The condition is sent after a HEAD, and left out if the server refuses it. */
    static final DeleteSupport UNTRIED = new DeleteSupport(Way.IF_MATCH, Quoting.QUOTED, false, false);

    public static DeleteSupport by(Way way) {
        return new DeleteSupport(way, Quoting.NOT_ENFORCED, way == Way.MARKER, true);
    }

    /** The mechanism that makes a delete conditional. */
    public enum Way {
        IF_MATCH,
        /** Ceph's own header {@code x-amz-delete-if-unmodified-since}, which compares whole seconds. */
        IF_UNMODIFIED,
        /**
         * In a versioned bucket: delete, see which version the delete marker hides, and remove the marker if that is
         * not the version that was copied.
         */
        MARKER,
        NONE
    }
}
