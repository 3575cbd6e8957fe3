package io.github.resourcestore.backend.disk.internal.permission;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The mode, owner and group of a file or folder. Where there is a POSIX ACL, which Java cannot read, the group's bits
 * are its mask: the most that the group or anyone named in it may do.
 */
public record PosixPermissions(int mode, int owner, int group) {

    static final String ATTRIBUTES = "unix:mode,uid,gid";

    private static final int SPECIAL = 07000;
    private static final int STICKY = 01000;
    private static final int OWNER = 0700;
    private static final int GROUP = 0070;
    private static final int OTHERS = 0007;
    private static final int READ = 0444;
    private static final int WRITE = 0222;

    public static PosixPermissions of(Path file, LinkOption... options) throws IOException {
        return from(Files.readAttributes(file, ATTRIBUTES, options));
    }

    static PosixPermissions from(Map<String, Object> values) {
        return new PosixPermissions(number(values, "mode") & 07777, number(values, "uid"), number(values, "gid"));
    }

    private static int number(Map<String, Object> values, String name) {
        return (Integer) Objects.requireNonNull(values.get(name));
    }

    private boolean allows(int who, int what) {
        return (mode & who & what) != 0;
    }

    public boolean isWriteProtected() {
        return !allows(OWNER, WRITE);
    }

    public boolean isWorldReadable() {
        return allows(GROUP, READ) && allows(OTHERS, READ);
    }

    public boolean isShared() {
        return allows(GROUP | OTHERS, WRITE);
    }

    public boolean isOwnerOnly() {
        return (mode & (GROUP | OTHERS)) == 0;
    }

    /** Whether an ACL could be in effect. The system ignores an ACL whose mask, the group's bits, is empty. */
    public boolean mayHaveAcl() {
        return (mode & GROUP) != 0;
    }

    public PosixPermissions withMode(int other) {
        return new PosixPermissions(other, owner, group);
    }

    PosixPermissions ownedBy(int other) {
        return new PosixPermissions(mode, other, group);
    }

    public PosixPermissions ownerOnly() {
        return withMode(mode & OWNER);
    }

    /** Clears the set-user-id, set-group-id and sticky bits, since new content must not inherit set-user-id. */
    PosixPermissions withoutSpecialBits() {
        return withMode(mode & ~SPECIAL);
    }

    public PosixPermissions usableByOwner() {
        return withMode(mode | (OWNER & (READ | WRITE)));
    }

    /**
     * Narrows these permissions so that they add no reader to {@code limit}. The group, or the others, lose all rights
     * if they can read here and may include someone whom {@code limit} does not let read.
     */
    public PosixPermissions within(PosixPermissions limit) {
        boolean sameGroup = group == limit.group;
        boolean groupMay = limit.isWorldReadable() || (sameGroup && limit.allows(GROUP, READ));
        boolean othersMay = limit.isWorldReadable() || (sameGroup && limit.allows(OTHERS, READ));
        int shutOut =
                (allows(GROUP, READ) && !groupMay ? GROUP : 0) | (allows(OTHERS, READ) && !othersMay ? OTHERS : 0);
        return withMode(mode & ~shutOut);
    }

    /**
     * Returns these permissions under another group. Users then move between "group" and "others", so both classes keep
     * only the rights that both had.
     */
    PosixPermissions inGroup(int other) {
        int both = (mode >> 3) & mode & OTHERS;
        return other == group
                ? this
                : new PosixPermissions((mode & ~(GROUP | OTHERS)) | (both << 3) | both, owner, other);
    }

    /**
     * Returns these permissions of a new folder, plus write access for each class of user that can write in the parent
     * and that the umask lets read the folder.
     */
    public PosixPermissions sharedLike(PosixPermissions parent) {
        int writers = parent.mode & WRITE & ((mode & READ) >> 1) & (GROUP | OTHERS);
        boolean regroupingIsSafe = group == parent.group || isWorldReadable();
        return (parent.mode & STICKY) != 0 || (mode | writers) == mode || !regroupingIsSafe
                ? this
                : new PosixPermissions(mode | writers, owner, parent.group);
    }

    /** Returns these permissions of a lock file, plus read and write access for all who can write in its folder. */
    public PosixPermissions openToWritersOf(PosixPermissions folder) {
        int writers = folder.mode & WRITE & (GROUP | OTHERS);
        return writers == 0 ? this : new PosixPermissions(mode | writers | (writers << 1), owner, folder.group);
    }

    /**
     * Fails if a file with the actual permissions has more readers than these allow, as on a volume whose modes are
     * fixed.
     */
    public void requireNoWider(PosixPermissions actual) throws IOException {
        if (!actual.within(this).equals(actual)) {
            throw new IOException("the content would become readable by more people: the target must have at most "
                    + this + ", but cannot be changed from " + actual);
        }
    }

    /** Returns the attribute that creates a file or folder with the given mode. */
    public static FileAttribute<?> initially(int mode) {
        return PosixFilePermissions.asFileAttribute(permissions(mode));
    }

    /**
     * Applies as much of these permissions to a file as the process and the volume allow, and never grants more.
     *
     * @return the permissions that the file has now
     */
    public PosixPermissions grantTo(Path file) throws IOException {
        PosixPermissions present = of(file);
        if (present.group != group) {
            present = afterSetting(file, "unix:gid", group);
        }
        int wanted = inGroup(present.group).mode;
        if (present.mode != wanted) {
            present = afterSetting(file, "unix:mode", wanted);
        }
        return present.owner == owner ? present : afterSetting(file, "unix:uid", owner);
    }

    private static PosixPermissions afterSetting(Path file, String attribute, int value) throws IOException {
        try {
            if (attribute.equals("unix:mode") && (value & SPECIAL) == 0) {
                Files.setPosixFilePermissions(file, permissions(value));
            } else {
                Files.setAttribute(file, attribute, value);
            }
        } catch (FileSystemException ex) {
            // Only a privileged process may change the owner, and some volumes have a fixed mode, owner and group.
        }
        return of(file);
    }

    private static Set<PosixFilePermission> permissions(int mode) {
        Set<PosixFilePermission> set = EnumSet.allOf(PosixFilePermission.class);
        set.removeIf(permission -> (mode & (0400 >> permission.compareTo(PosixFilePermission.OWNER_READ))) == 0);
        return set;
    }

    @Override
    public String toString() {
        return "mode %04o, owner %d, group %d".formatted(mode, owner, group);
    }
}
