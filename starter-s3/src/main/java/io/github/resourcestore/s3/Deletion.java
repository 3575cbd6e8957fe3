package io.github.resourcestore.s3;

/**
 * How a server can be made to delete an object only if nobody has written it since it was copied.
 *
 * @param oneWinner whether it also tells the second of two such deletes that the object was gone
 */
record Deletion(Way way, Enforcement.Quoting quoting, boolean oneWinner) {

    static final Deletion ON_AWS = new Deletion(Way.IF_MATCH, Enforcement.Quoting.QUOTED, true);

    /** No trial could be made. The condition is sent after a look, and left out if the server refuses it. */
    static final Deletion UNTRIED = new Deletion(Way.IF_MATCH, Enforcement.Quoting.QUOTED, false);

    static Deletion by(Way way) {
        return new Deletion(way, Enforcement.Quoting.NOT_ENFORCED, way == Way.MARKER);
    }

    enum Way {
        IF_MATCH,
        /** Ceph's own header, which compares whole seconds. */
        IF_UNMODIFIED,
        /** In a versioned bucket: delete, see which version that hid, and take the marker back if it is another. */
        MARKER,
        NONE
    }
}
