package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.routing.Mount;
import io.github.resourcestore.test.internal.session.Session;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileStoreAttributeView;
import org.jspecify.annotations.Nullable;

/** The volume of a mount, which is no larger than the store's capacity. */
final class MountedFileStore extends FileStore {

    private final FileStore host;
    private final Mount mount;

    MountedFileStore(FileStore host, Mount mount) {
        this.host = host;
        this.mount = mount;
    }

    /**
     * Returns the host volume's total or free space, or the store's if that is less.
     *
     * @param total true for the total space, false for the free space
     */
    static long limit(long ofHost, Mount mount, boolean total) throws IOException {
        Session session = mount.session();
        if (session == null) {
            return ofHost;
        }
        return Math.min(
                ofHost, total ? session.plain().totalSpace() : session.plain().freeSpace());
    }

    @Override
    public long getTotalSpace() throws IOException {
        return limit(host.getTotalSpace(), mount, true);
    }

    @Override
    public long getUsableSpace() throws IOException {
        return limit(host.getUsableSpace(), mount, false);
    }

    @Override
    public long getUnallocatedSpace() throws IOException {
        return limit(host.getUnallocatedSpace(), mount, false);
    }

    @Override
    public Object getAttribute(String attribute) throws IOException {
        return switch (attribute) {
            case "totalSpace" -> getTotalSpace();
            case "usableSpace" -> getUsableSpace();
            case "unallocatedSpace" -> getUnallocatedSpace();
            default -> host.getAttribute(attribute);
        };
    }

    @Override
    public long getBlockSize() throws IOException {
        return host.getBlockSize();
    }

    @Override
    public String name() {
        return host.name();
    }

    @Override
    public String type() {
        return host.type();
    }

    @Override
    public boolean isReadOnly() {
        return host.isReadOnly();
    }

    @Override
    public boolean supportsFileAttributeView(Class<? extends FileAttributeView> type) {
        return host.supportsFileAttributeView(type);
    }

    @Override
    public boolean supportsFileAttributeView(String name) {
        return host.supportsFileAttributeView(name);
    }

    @Override
    public <V extends FileStoreAttributeView> V getFileStoreAttributeView(Class<V> type) {
        return host.getFileStoreAttributeView(type);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MountedFileStore mounted && host.equals(mounted.host);
    }

    @Override
    public int hashCode() {
        return host.hashCode();
    }

    @Override
    public String toString() {
        return host.toString();
    }
}
