package io.github.resourcestore.test.internal.mount.routing;

/** What a call does with a path. */
public enum PathUse {
    READ,
    /** It looks at a final symbolic link, and not at its target. */
    READ_ENTRY,
    CHANGE,
    /** It makes, renames or removes the name itself. */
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
