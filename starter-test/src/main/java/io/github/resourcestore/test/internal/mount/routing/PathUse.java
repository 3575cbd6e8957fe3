package io.github.resourcestore.test.internal.mount.routing;

/** What a call does with a path. */
public enum PathUse {
    READ,
    /** Reads without following a final symbolic link. */
    READ_ENTRY,
    CHANGE,
    /** Changes without following a final symbolic link, as a call that makes, renames or removes the name does. */
    CHANGE_ENTRY;

    public static PathUse of(boolean changing, boolean followingLinks) {
        if (changing) {
            return followingLinks ? CHANGE : CHANGE_ENTRY;
        }
        return followingLinks ? READ : READ_ENTRY;
    }

    public boolean changes() {
        return this == CHANGE || this == CHANGE_ENTRY;
    }

    boolean followsLinks() {
        return this == READ || this == CHANGE;
    }
}
