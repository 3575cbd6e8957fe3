package io.github.resourcestore.test.internal.mount.operation;

import java.nio.file.StandardCopyOption;
import java.util.List;

/** What a copy or a move does with a target that exists, and so what a failure halfway leaves of it. */
public enum CopyMode {
    /** An existing target makes the call fail before any byte is copied. */
    REFUSES_TARGET,

    /** A single rename, which leaves the target as it was if it fails. */
    RENAMES,

    /**
     * With {@code REPLACE_EXISTING}, the JDK deletes the target first. If the copy fails, it deletes the partial copy
     * too.
     */
    DELETES_TARGET,

    /** A hard link, which fails if the target exists, and copies nothing. */
    LINKS;

    public static CopyMode of(List<?> options) {
        if (options.contains(StandardCopyOption.ATOMIC_MOVE)) {
            return RENAMES;
        }
        return options.contains(StandardCopyOption.REPLACE_EXISTING) ? DELETES_TARGET : REFUSES_TARGET;
    }
}
