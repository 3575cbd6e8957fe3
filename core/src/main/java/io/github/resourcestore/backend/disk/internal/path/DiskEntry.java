package io.github.resourcestore.backend.disk.internal.path;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The result of resolving a store path on disk.
 *
 * @param file where the entry is or would be, below the root and with all links resolved
 * @param attributes its attributes, or null if nothing usable is there or it is the root
 * @param parent the entry in which it was looked up, or null for the root
 * @param link the symbolic link, if the path's last name is one
 * @param obstacle why no file can be read or written here, or null if nothing is in the way
 * @param boundary the directory that links below this entry must stay in
 */
public record DiskEntry(
        Path file,
        @Nullable BasicFileAttributes attributes,
        @Nullable DiskEntry parent,
        @Nullable Path link,
        @Nullable String obstacle,
        Path boundary) {

    public boolean isFile() {
        return attributes != null && !attributes.isDirectory();
    }

    public boolean isDirectory() {
        return parent == null || (attributes != null && attributes.isDirectory());
    }

    public long size() {
        return Objects.requireNonNull(attributes).size();
    }

    public FileTime modified() {
        return Objects.requireNonNull(attributes).lastModifiedTime();
    }

    /** Whether a file can be put here without replacing or creating anything else. */
    public boolean isFreeName() {
        return attributes == null && obstacle == null && parent != null && parent.isDirectory();
    }

    /** Returns the exception that says why no file can be written here. */
    public FileAlreadyExistsException conflict(String reason) {
        return new FileAlreadyExistsException(file.toString(), null, reason);
    }

    /** Returns an entry of this directory, without following it if it is a link. */
    public DiskEntry child(Path entry) throws IOException {
        return new DiskEntry(entry, DirectoryEntries.attributesIfExists(entry), this, null, null, boundary);
    }

    /** The path of the directory entry itself: the link if there is one, and otherwise the file. */
    public Path name() {
        return link != null ? link : file;
    }

    public boolean isReachedByLink() {
        return link != null || (parent != null && parent.isReachedByLink());
    }

    public boolean hasKeyOf(BasicFileAttributes other) {
        return Objects.equals(Objects.requireNonNull(attributes).fileKey(), other.fileKey());
    }

    public boolean hasVersionOf(BasicFileAttributes other) {
        return hasKeyOf(other) && size() == other.size() && modified().equals(other.lastModifiedTime());
    }

    /**
     * Adds {@code NOFOLLOW_LINKS} to the options, except for a deduplicated or cloud file on Windows, which can be
     * opened only by following it.
     */
    public Set<OpenOption> openOptions(OpenOption... options) {
        Set<OpenOption> all = new HashSet<>(List.of(options));
        if (!Objects.requireNonNull(attributes).isOther()) {
            all.add(NOFOLLOW_LINKS);
        }
        return all;
    }

    public Path directory() {
        return Objects.requireNonNull(file.getParent());
    }

    /** The nearest directory above this entry that exists. */
    public Path existingDirectory() {
        if (attributes != null) {
            return directory();
        }
        DiskEntry above = Objects.requireNonNull(parent);
        return above.isDirectory() ? above.file : above.existingDirectory();
    }

    /** Whether entering this link would lead back to a directory on the way here. */
    public boolean loops() {
        for (DiskEntry above = parent; link != null && above != null; above = above.parent) {
            if (above.file.startsWith(file)) {
                return true;
            }
        }
        return false;
    }

    DiskEntry asBoundary() {
        return new DiskEntry(file, attributes, parent, link, obstacle, file);
    }

    public ResourceInfo info(StorePath path) {
        return describe(path, Objects.requireNonNull(attributes));
    }

    /**
     * Describes a file. The version combines the modification time, which a replacement changes, the size, which an
     * append changes, and the file key, which a move onto the path changes.
     */
    public static ResourceInfo describe(StorePath path, BasicFileAttributes attributes) {
        FileTime modified = attributes.lastModifiedTime();
        String version = Long.toHexString(modified.to(TimeUnit.NANOSECONDS)) + "-" + Long.toHexString(attributes.size())
                + "-" + Integer.toHexString(Objects.hashCode(attributes.fileKey()));
        return ResourceInfo.file(path.toString(), attributes.size(), modified.toInstant(), version);
    }
}
