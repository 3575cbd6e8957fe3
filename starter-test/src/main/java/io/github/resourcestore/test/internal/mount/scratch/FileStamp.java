package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file's attributes at one moment, for detecting changes. A file whose stamp is the same later has not changed,
 * unless the change came within one tick of the file system's clock.
 *
 * @param changed the time of the last change of any kind (ctime), or the modification time where there is no ctime
 * @param key the file key (inode); null where the system has none
 * @param linked whether the file has other hard links
 * @param access the mode and owners, or the DOS flags, keyed by attribute name
 */
record FileStamp(
        Kind kind,
        long size,
        FileTime modified,
        FileTime changed,
        @Nullable Object key,
        boolean linked,
        Map<String, Object> access) {

    private static final boolean UNIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    private static final String VIEW = UNIX ? "unix:" : "dos:";
    private static final List<String> ACCESS = UNIX ? List.of("uid", "gid", "mode") : List.of("hidden", "readonly");
    private static final String ATTRIBUTES =
            VIEW + "size,lastModifiedTime,fileKey,isDirectory,isRegularFile,isSymbolicLink,isOther,"
                    + (UNIX ? "ctime,nlink," : "") + String.join(",", ACCESS);
    private static final long TICK_MILLIS = 20;

    /** Returns an entry's stamp without following a final link, or null if nothing is there. */
    static @Nullable FileStamp of(Path file) throws IOException {
        Map<String, Object> found;
        try {
            found = DirectFiles.PROVIDER.readAttributes(file, ATTRIBUTES, NOFOLLOW_LINKS);
        } catch (NoSuchFileException ex) {
            return null;
        }
        FileTime modified = (FileTime) Objects.requireNonNull(found.get("lastModifiedTime"));
        Map<String, Object> access = new HashMap<>(found);
        access.keySet().retainAll(ACCESS);
        return new FileStamp(
                Kind.of(found),
                (Long) Objects.requireNonNull(found.get("size")),
                modified,
                (FileTime) found.getOrDefault("ctime", modified),
                found.get("fileKey"),
                (Integer) found.getOrDefault("nlink", 1) > 1,
                Map.copyOf(access));
    }

    /** Returns whether the clock has ticked since the last change, so that any further change gives another stamp. */
    boolean isSettled() {
        return System.currentTimeMillis() - changed.toMillis() > TICK_MILLIS;
    }

    /** Sets those of the wanted access attributes that differ from this stamp, which must be the file's own. */
    void changeAccess(Path file, Map<String, Object> wanted) throws IOException {
        for (String name : ACCESS) {
            Object value = wanted.get(name);
            if (value != null && !value.equals(access.get(name))) {
                DirectFiles.PROVIDER.setAttribute(file, VIEW + name, value);
            }
        }
    }

    /** Gives the owner back the permissions that a reset needs, in case a test has taken them away. */
    void unlock(Path file) throws IOException {
        int needed = kind == Kind.DIRECTORY ? 0700 : 0600;
        changeAccess(
                file,
                access.get("mode") instanceof Integer mode ? Map.of("mode", mode | needed) : Map.of("readonly", false));
    }

    enum Kind {
        DIRECTORY,
        FILE,
        LINK,
        /** A socket, a pipe or a junction. */
        OTHER;

        static Kind of(Map<String, Object> attributes) {
            if (Boolean.TRUE.equals(attributes.get("isSymbolicLink"))) {
                return LINK;
            }
            if (Boolean.TRUE.equals(attributes.get("isOther"))) {
                return OTHER;
            }
            return Boolean.TRUE.equals(attributes.get("isDirectory")) ? DIRECTORY : FILE;
        }
    }
}
