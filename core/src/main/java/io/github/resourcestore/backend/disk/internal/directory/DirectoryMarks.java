package io.github.resourcestore.backend.disk.internal.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Distinguishes the folders that a store created, and may remove again, from those that someone set up with their own
 * permissions. Java cannot read a POSIX ACL, so inspecting a folder is not enough: the store marks each folder that it
 * creates, and the mark stops counting once the folder is altered.
 */
final class DirectoryMarks {

    private static final String ATTRIBUTE = "resource-store.folder";
    private static final String TIMES = "unix:lastModifiedTime,ctime";
    private static final String SET_UP = "set up";

    private final FileSystemTraits traits;

    /** The marks of folders on volumes without extended attributes. A folder whose mark is evicted is not pruned. */
    private final BoundedCache<Path, String> remembered = new BoundedCache<>(10_000);

    DirectoryMarks(FileSystemTraits traits) {
        this.traits = traits;
    }

    void markAsMade(Path folder) throws IOException {
        write(folder, fingerprint(folder));
    }

    /** Whether a store created the folder, and nobody has changed its permissions since. */
    boolean isAsMade(Path folder) throws IOException {
        String mark = read(folder);
        return mark != null && mark.equals(fingerprint(folder)) && !wasAltered(folder);
    }

    /**
     * Whether there is a sign that someone has given the folder its own permissions.
     *
     * @param plain a newly created folder, to compare an unmarked folder with
     */
    boolean isSetUp(Path folder, Path plain) throws IOException {
        return read(folder) != null
                ? !isAsMade(folder)
                : wasAltered(folder)
                        || (traits.hasModes() && !PosixPermissions.of(folder).equals(PosixPermissions.of(plain)));
    }

    /**
     * Records in the mark that the folder was altered, because the next change to its entries erases the evidence from
     * its timestamps.
     */
    void noteIfAltered(Path folder) {
        if (wasAltered(folder) && read(folder) != null) {
            write(folder, SET_UP);
        }
    }

    /**
     * Whether the folder's last change was to its mode, owner or ACL; always false outside Linux. Such a change sets
     * only the ctime, whereas a change to the entries sets both the mtime and the ctime.
     */
    boolean wasAltered(Path folder) {
        if (!traits.linux()) {
            return false;
        }
        try {
            Map<String, Object> times = Files.readAttributes(folder, TIMES, NOFOLLOW_LINKS);
            // Read the times twice, to rule out a concurrent change that had set only one of them so far.
            return !Objects.equals(times.get("lastModifiedTime"), times.get("ctime"))
                    && times.equals(Files.readAttributes(folder, TIMES, NOFOLLOW_LINKS));
        } catch (IOException ex) {
            return false;
        }
    }

    private String fingerprint(Path folder) throws IOException {
        if (traits.hasModes()) {
            PosixPermissions access = PosixPermissions.of(folder, NOFOLLOW_LINKS);
            return Integer.toOctalString(access.mode()) + ":" + access.owner() + ":" + access.group();
        }
        AclFileAttributeView acl = Files.getFileAttributeView(folder, AclFileAttributeView.class);
        return acl == null
                ? "made"
                : Integer.toHexString(acl.getAcl().toString().hashCode());
    }

    private void write(Path folder, String mark) {
        try {
            if (MetadataAttribute.set(folder, ATTRIBUTE, mark.getBytes(UTF_8))) {
                remembered.remove(folder);
                return;
            }
        } catch (IOException | UnsupportedOperationException ex) {
            // The volume has no extended attributes.
        }
        remembered.put(folder, mark);
    }

    private @Nullable String read(Path folder) {
        String known = remembered.get(folder);
        try {
            return known != null
                    ? known
                    : new String((byte[]) Files.getAttribute(folder, "user:" + ATTRIBUTE, NOFOLLOW_LINKS), UTF_8);
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException ex) {
            return null;
        }
    }

    void forget(Path folder) {
        remembered.remove(folder);
    }
}
