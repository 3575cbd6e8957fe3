package io.github.resourcestore;

import io.github.resourcestore.internal.MediaTypes;
import java.time.Instant;

/**
 * Describes a file or a directory.
 *
 * @param path the path from the store's root, with no trailing slash
 * @param isDirectory whether this is a directory
 * @param size the size in bytes; 0 for a directory
 * @param lastModified the time of the last write; the epoch for a directory
 * @param version an opaque token for {@link WriteOption#ifVersion} that changes with the content; empty for a directory
 */
public record ResourceInfo(String path, boolean isDirectory, long size, Instant lastModified, String version) {

    /** Describes a file. */
    public static ResourceInfo file(String path, long size, Instant lastModified, String version) {
        return new ResourceInfo(path, false, size, lastModified, version);
    }

    /** Describes a directory. */
    public static ResourceInfo directory(String path) {
        return new ResourceInfo(path, true, 0, Instant.EPOCH, "");
    }

    /** The media type that the extension suggests, or {@code application/octet-stream}. The content is not read. */
    public String contentType() {
        return MediaTypes.of(isDirectory ? "" : path);
    }
}
