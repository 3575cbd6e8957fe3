package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The mode, owner and group of a file or folder. Where there is a POSIX ACL, which Java cannot read, the group's bits
 * are its mask: the most that the group or anyone named in it may do.
 */
record Access(int mode, int owner, int group) {

    static final String ATTRIBUTES = "unix:mode,uid,gid";

    private static final int SPECIAL = 07000;
    private static final int STICKY = 01000;
    private static final int OWNER = 0700;
    private static final int GROUP = 0070;
    private static final int OTHERS = 0007;
    private static final int READ = 0444;
    private static final int WRITE = 0222;

    static Access of(Path file, LinkOption... options) throws IOException {
        return from(Files.readAttributes(file, ATTRIBUTES, options));
    }

    static Access from(Map<String, Object> values) {
        return new Access(number(values, "mode") & 07777, number(values, "uid"), number(values, "gid"));
    }

    private static int number(Map<String, Object> values, String name) {
        return (Integer) Objects.requireNonNull(values.get(name));
    }

    private boolean allows(int who, int what) {
        return (mode & who & what) != 0;
    }

    boolean isWriteProtected() {
        return !allows(OWNER, WRITE);
    }

    boolean isWorldReadable() {
        return allows(GROUP, READ) && allows(OTHERS, READ);
    }

    boolean isShared() {
        return allows(GROUP | OTHERS, WRITE);
    }

    boolean isOwnerOnly() {
        return (mode & (GROUP | OTHERS)) == 0;
    }

    /** With an empty mask, the system ignores an ACL. */
    boolean mayHaveAcl() {
        return (mode & GROUP) != 0;
    }

    Access withMode(int other) {
        return new Access(other, owner, group);
    }

    Access ownedBy(int other) {
        return new Access(mode, other, group);
    }

    Access ownerOnly() {
        return withMode(mode & OWNER);
    }

    /** New content must not inherit a set-user-id bit. */
    Access withoutSpecialBits() {
        return withMode(mode & ~SPECIAL);
    }

    Access usableByOwner() {
        return withMode(mode | (OWNER & (READ | WRITE)));
    }

    /** Shuts out the group, or the others, if they can read this and may hold someone who cannot read the limit. */
    Access within(Access limit) {
        boolean sameGroup = group == limit.group;
        boolean groupMay = limit.isWorldReadable() || (sameGroup && limit.allows(GROUP, READ));
        boolean othersMay = limit.isWorldReadable() || (sameGroup && limit.allows(OTHERS, READ));
        int shutOut =
                (allows(GROUP, READ) && !groupMay ? GROUP : 0) | (allows(OTHERS, READ) && !othersMay ? OTHERS : 0);
        return withMode(mode & ~shutOut);
    }

    /** Under another group, people change class, so each class keeps only what both had. */
    Access inGroup(int other) {
        int both = (mode >> 3) & mode & OTHERS;
        return other == group ? this : new Access((mode & ~(GROUP | OTHERS)) | (both << 3) | both, owner, other);
    }

    /** A new folder, writable too for those who can write in its parent and whom the umask lets read it. */
    Access sharedLike(Access parent) {
        int writers = parent.mode & WRITE & ((mode & READ) >> 1) & (GROUP | OTHERS);
        boolean regroupingIsSafe = group == parent.group || isWorldReadable();
        return (parent.mode & STICKY) != 0 || (mode | writers) == mode || !regroupingIsSafe
                ? this
                : new Access(mode | writers, owner, parent.group);
    }

    /** A lock file, usable by all who can write in its folder. */
    Access openToWritersOf(Access folder) {
        int writers = folder.mode & WRITE & (GROUP | OTHERS);
        return writers == 0 ? this : new Access(mode | writers | (writers << 1), owner, folder.group);
    }

    /**
     * Gives a file as much of this as the process and the mount allow, and never more.
     *
     * @return what the file has now
     */
    Access grantTo(Path file) throws IOException {
        Access present = of(file);
        if (present.group != group) {
            present = afterSetting(file, "unix:gid", group);
        }
        int wanted = inGroup(present.group).mode;
        if (present.mode != wanted) {
            present = afterSetting(file, "unix:mode", wanted);
        }
        return present.owner == owner ? present : afterSetting(file, "unix:uid", owner);
    }

    private static Access afterSetting(Path file, String attribute, int value) throws IOException {
        try {
            if (attribute.equals("unix:mode") && (value & SPECIAL) == 0) {
                Files.setPosixFilePermissions(file, permissions(value));
            } else {
                Files.setAttribute(file, attribute, value);
            }
        } catch (FileSystemException ex) {
            // Only a privileged process may give a file away, and some mounts fix all three. The caller sees the
            // result.
        }
        return of(file);
    }

    static Set<PosixFilePermission> permissions(int mode) {
        char[] letters = "rwxrwxrwx".toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if ((mode & (0400 >> i)) == 0) {
                letters[i] = '-';
            }
        }
        return PosixFilePermissions.fromString(new String(letters));
    }

    @Override
    public String toString() {
        return "mode %04o, owner %d, group %d".formatted(mode, owner, group);
    }
}
