package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The mode, owner and group of a file, which a replacement keeps as {@code Files.write} would. */
record Ownership(int mode, int owner, int group) {

    private static final int OWNER_READ_WRITE = 0b110_000_000;
    private static final int OWNER_WRITE = 0b010_000_000;
    private static final int PERMISSIONS = 0b111_111_111;

    static Ownership of(Path file) throws IOException {
        Map<String, Object> values = Files.readAttributes(file, "unix:mode,uid,gid", NOFOLLOW_LINKS);
        return new Ownership(number(values, "mode") & PERMISSIONS, number(values, "uid"), number(values, "gid"));
    }

    private static int number(Map<String, Object> values, String name) {
        return (Integer) Objects.requireNonNull(values.get(name));
    }

    boolean isWriteProtected() {
        return (mode & OWNER_WRITE) == 0;
    }

    FileAttribute<Set<PosixFilePermission>> whileStaged() {
        return PosixFilePermissions.asFileAttribute(permissions(mode | OWNER_READ_WRITE));
    }

    void applyTo(Path file) throws IOException {
        Ownership present = of(file);
        if (present.mode != mode) {
            Files.setPosixFilePermissions(file, permissions(mode));
        }
        try {
            if (present.group != group) {
                Files.setAttribute(file, "unix:gid", group);
            }
            if (present.owner != owner) {
                Files.setAttribute(file, "unix:uid", owner);
            }
        } catch (FileSystemException ex) {
            // Only a privileged process may give a file away. For any other, the writer becomes the owner.
        }
    }

    private static Set<PosixFilePermission> permissions(int mode) {
        char[] letters = "rwxrwxrwx".toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if ((mode & (0b100_000_000 >> i)) == 0) {
                letters[i] = '-';
            }
        }
        return PosixFilePermissions.fromString(new String(letters));
    }
}
