package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who could use a file at one moment, with the times that tell whether its ACL may have changed since. */
record Protection(Path file, Access access, Object modified, Object changed) {

    static Protection of(Path file) throws IOException {
        Map<String, Object> values =
                Files.readAttributes(file, Access.ATTRIBUTES + ",lastModifiedTime,ctime", NOFOLLOW_LINKS);
        return new Protection(
                file,
                Access.from(values).withoutSpecialBits(),
                Objects.requireNonNull(values.get("lastModifiedTime")),
                Objects.requireNonNull(values.get("ctime")));
    }

    /** A change that left the content's time alone was one to the attributes. */
    boolean differsFrom(@Nullable Protection earlier) {
        return earlier == null
                || !access.equals(earlier.access)
                || (modified.equals(earlier.modified) && !changed.equals(earlier.changed));
    }
}
