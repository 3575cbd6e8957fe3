package io.github.resourcestore.backend.disk.internal.permission;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who could use a file at one moment, with the times that tell whether its ACL may have changed since. */
public record PermissionSnapshot(
        Path file,
        PosixPermissions permissions,
        long size,
        @Nullable Object modified,
        @Nullable Object changed) {
    public static PermissionSnapshot of(Path file) throws IOException {
        Map<String, Object> values = Files.readAttributes(
                file, PosixPermissions.ATTRIBUTES + ",size,lastModifiedTime,ctime", NOFOLLOW_LINKS);
        PosixPermissions permissions = PosixPermissions.from(values).withoutSpecialBits();
        long size = (Long) values.getOrDefault("size", 0L);
        return new PermissionSnapshot(file, permissions, size, values.get("lastModifiedTime"), values.get("ctime"));
    }

    /**
     * Whether the permissions or the ACL may have changed since an earlier snapshot; true if there is none. A new ctime
     * with the same mtime means that the attributes were changed.
     */
    public boolean differsFrom(@Nullable PermissionSnapshot earlier) {
        return earlier == null
                || !permissions.equals(earlier.permissions)
                || (Objects.equals(modified, earlier.modified) && !Objects.equals(changed, earlier.changed));
    }
}
